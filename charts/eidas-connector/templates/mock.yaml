{{- include "connector.takeFile" . -}}
{{- if (.Values.mock).enabled }}
{{- $name := printf "%s-mock" (include "connector.name" .) }}
{{- $host := (urlParse .Values.mock.baseURL).hostname }}
{{- $selector := merge (dict "app.kubernetes.io/component" "mock") (include "connector.identity" . | fromYaml) }}
{{- $config := dict "base_url" .Values.mock.baseURL "listen" ":8090" "data_dir" "data" "connector" (dict "base_url" .Values.config.base_url) }}
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ $name }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "connector.labels" . | nindent 4 }}
data:
  mock.yaml: {{ toYaml $config | toJson }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ $name }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "connector.labels" . | nindent 4 }}
spec:
  replicas: 1
  selector:
    matchLabels:
      {{- toYaml $selector | nindent 6 }}
  template:
    metadata:
      labels:
        {{- toYaml $selector | nindent 8 }}
      annotations:
        checksum/config: {{ toYaml $config | sha256sum | quote }}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        {{- toYaml .Values.podSecurityContext | nindent 8 }}
      containers:
        - name: mock
          image: {{ include "connector.image" . | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          args: [mock, --config, /etc/connector/mock.yaml]
          resources:
            {{- toYaml .Values.mock.resources | nindent 12 }}
          securityContext:
            {{- toYaml .Values.securityContext | nindent 12 }}
          ports:
            - {name: http, containerPort: 8090}
          readinessProbe:
            httpGet: {path: /metadata/signer.crt, port: http}
          volumeMounts:
            - {name: config, mountPath: /etc/connector, readOnly: true}
            - {name: data, mountPath: /etc/connector/data}
            - {name: keys, mountPath: /etc/connector/data/keys, readOnly: true}
      volumes:
        - name: config
          configMap:
            name: {{ $name }}
            items: [{key: mock.yaml, path: mock.yaml}]
        - {name: data, emptyDir: {}}
        - name: keys
          secret:
            secretName: {{ .Values.mock.existingSecret | quote }}
            defaultMode: 288 # 0440, for fsGroup
      {{- with .Values.imagePullSecrets }}
      imagePullSecrets:
        {{- toYaml . | nindent 8 }}
      {{- end }}
---
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "connector.labels" . | nindent 4 }}
spec:
  selector:
    {{- toYaml $selector | nindent 4 }}
  ports:
    - {name: http, port: 80, targetPort: http}
{{- if .Values.ingress.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: {{ $name }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "connector.labels" . | nindent 4 }}
  {{- with .Values.ingress.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  {{- with .Values.ingress.className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  tls:
    - hosts: [{{ quote $host }}]
      {{- with .Values.mock.tlsSecret }}
      secretName: {{ quote . }}
      {{- end }}
  rules:
    - host: {{ quote $host }}
      http:
        paths:
          - {path: /, pathType: Prefix, backend: {service: {name: {{ $name }}, port: {name: http}}}}
{{- end }}
{{- end }}
