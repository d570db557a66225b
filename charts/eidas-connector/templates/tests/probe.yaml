{{- include "connector.takeFile" . -}}
apiVersion: v1
kind: Pod
metadata:
  name: {{ include "connector.name" . }}-test
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "connector.labels" . | nindent 4 }}
    app.kubernetes.io/component: test
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  restartPolicy: Never
  automountServiceAccountToken: false
  securityContext:
    {{- toYaml .Values.podSecurityContext | nindent 4 }}
  {{- range $key := list "imagePullSecrets" "nodeSelector" "tolerations" }}
  {{- with get $.Values $key }}
  {{ $key }}:
    {{- toYaml . | nindent 4 }}
  {{- end }}
  {{- end }}
  containers:
    - name: probe
      image: {{ include "connector.image" . | quote }}
      imagePullPolicy: {{ .Values.image.pullPolicy }}
      {{- $public := printf "http://%s:%d%s" (include "connector.name" .) (int .Values.service.port) (include "connector.path" .) }}
      args:
        - probe
        - http://{{ include "connector.name" . }}-admin:9090/readyz
        - {{ $public }}/metadata/idp.xml
        - {{ $public }}/metadata/sp
      resources:
        requests: {cpu: 10m, memory: 32Mi}
        limits: {memory: 128Mi}
      securityContext:
        {{- toYaml .Values.securityContext | nindent 8 }}
