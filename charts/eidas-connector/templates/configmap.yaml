{{- include "connector.takeFile" . -}}
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "connector.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "connector.labels" . | nindent 4 }}
data:
  connector.yaml: |
    {{- include "connector.config" . | nindent 4 }}
  {{- with .Values.pridPolicy }}
  prid-policy.yaml: {{ toJson . }}
  {{- end }}
  {{- if include "connector.emptyFolders" . | fromJsonArray }}
  empty: ""
  {{- end }}
  {{- range $path, $content := .Values.files }}
  {{ include "connector.fileKey" $path }}: {{ toJson $content }}
  {{- end }}
