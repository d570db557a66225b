{{- include "connector.takeFile" . -}}
{{- include "connector.checks" . -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "connector.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "connector.labels" . | nindent 4 }}
spec:
  {{- if not .Values.autoscaling.enabled }}
  replicas: {{ .Values.replicaCount }}
  {{- end }}
  strategy:
    {{- if and (include "connector.redis" .) (not (include "connector.singleWriter" .)) }}
    type: RollingUpdate
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
    {{- else }}
    # An old and a new pod can't share logins or the volume.
    type: Recreate
    {{- end }}
  selector:
    matchLabels:
      {{- include "connector.selector" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- merge (include "connector.selector" . | fromYaml) .Values.podLabels | toYaml | nindent 8 }}
      annotations:
        checksum/config: {{ include (print .Template.BasePath "/configmap.yaml") . | sha256sum | quote }}
        {{- with .Values.podAnnotations }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # The shutdown delay, 15 seconds to drain, and a margin.
      terminationGracePeriodSeconds: 45
      securityContext:
        {{- toYaml .Values.podSecurityContext | nindent 8 }}
      containers:
        - name: connector
          image: {{ include "connector.image" . | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          args: [serve, --config, /etc/connector/connector.yaml]
          {{- range $key := list "env" "envFrom" "resources" "securityContext" }}
          {{- with get $.Values $key }}
          {{ $key }}:
            {{- toYaml . | nindent 12 }}
          {{- end }}
          {{- end }}
          ports:
            - {name: http, containerPort: 8080}
            - {name: admin, containerPort: 9090}
          startupProbe:
            httpGet: {path: /healthz, port: admin}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: admin}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: admin}
            periodSeconds: 5
            timeoutSeconds: 4
          volumeMounts:
            - {name: config, mountPath: /etc/connector, readOnly: true}
            - {name: keys, mountPath: /etc/connector/keys, readOnly: true}
            - {name: data, mountPath: /etc/connector/data}
            {{- if include "connector.clients" . }}
            - {name: clients, mountPath: /etc/connector/clients, readOnly: true}
            {{- end }}
            {{- if (.Values.mock).enabled }}
            - {name: mock, mountPath: /etc/connector/mock, readOnly: true}
            {{- end }}
            {{- with .Values.extraVolumeMounts }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
      volumes:
        - name: config
          configMap:
            name: {{ include "connector.name" . }}
            items:
              - {key: connector.yaml, path: connector.yaml}
              {{- if .Values.pridPolicy }}
              - {key: prid-policy.yaml, path: prid-policy.yaml}
              {{- end }}
              {{- range include "connector.emptyFolders" . | fromJsonArray }}
              - {key: empty, path: {{ printf "%s/.keep" . | quote }}}
              {{- end }}
              {{- range $path, $_ := .Values.files }}
              - {key: {{ include "connector.fileKey" $path }}, path: {{ quote $path }}}
              {{- end }}
        {{- if include "connector.clients" . }}
        - name: clients
          configMap:
            name: {{ include "connector.name" . }}-clients
        {{- end }}
        - name: keys
          secret:
            secretName: {{ .Values.keys.existingSecret | quote }}
            defaultMode: 288 # 0440, for fsGroup
        - name: data
          {{- if .Values.persistence.enabled }}
          persistentVolumeClaim:
            claimName: {{ .Values.persistence.existingClaim | default (include "connector.name" .) | quote }}
          {{- else }}
          emptyDir: {}
          {{- end }}
        {{- if (.Values.mock).enabled }}
        - name: mock
          secret:
            secretName: {{ .Values.mock.existingSecret | quote }}
            defaultMode: 288
            items: [{key: metadata.crt, path: signer.crt}]
        {{- end }}
        {{- with .Values.extraVolumes }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
      topologySpreadConstraints:
        {{- with .Values.topologySpreadConstraints }}
        {{- toYaml . | nindent 8 }}
        {{- else }}
        {{- range list "kubernetes.io/hostname" "topology.kubernetes.io/zone" }}
        - topologyKey: {{ . }}
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          matchLabelKeys: [pod-template-hash]
          labelSelector:
            matchLabels:
              {{- include "connector.selector" $ | nindent 14 }}
        {{- end }}
        {{- end }}
      {{- range $key := list "imagePullSecrets" "nodeSelector" "tolerations" "affinity" "priorityClassName" }}
      {{- with get $.Values $key }}
      {{ $key }}:
        {{- toYaml . | nindent 8 }}
      {{- end }}
      {{- end }}
