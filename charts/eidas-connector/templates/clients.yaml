{{- include "connector.takeFile" . -}}
{{- if include "connector.clients" . }}
# It stands apart from the configuration, so that a new client restarts no pod.
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "connector.name" . }}-clients
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "connector.labels" . | nindent 4 }}
data:
  .keep: ""
  {{- range $name, $content := .Values.openidClients }}
  {{- if not (regexMatch "^[A-Za-z0-9_-][A-Za-z0-9._-]*\\.json$" $name) }}
  {{- fail (printf "openidClients: the name %s must end in .json" $name) }}
  {{- end }}
  {{ quote $name }}: {{ kindIs "string" $content | ternary $content (toJson $content) | toJson }}
  {{- end }}
{{- end }}
