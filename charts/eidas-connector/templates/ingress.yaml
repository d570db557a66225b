{{- include "connector.takeFile" . -}}
{{- if .Values.ingress.enabled }}
{{- $host := (urlParse .Values.config.base_url).hostname }}
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: {{ include "connector.name" . }}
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
      {{- with .Values.ingress.tlsSecret }}
      secretName: {{ quote . }}
      {{- end }}
  rules:
    - host: {{ quote $host }}
      http:
        paths:
          - path: {{ include "connector.path" . | default "/" | quote }}
            pathType: Prefix
            backend:
              service:
                name: {{ include "connector.name" . }}
                port: {name: http}
{{- end }}
