apiVersion: v1
kind: Service
metadata:
  name: {{ include "connector.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "connector.labels" . | nindent 4 }}
  {{- with .Values.service.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  type: {{ .Values.service.type }}
  selector:
    {{- include "connector.selector" . | nindent 4 }}
  ports:
    - {name: http, port: {{ .Values.service.port }}, targetPort: http}
---
# A Service of its own, so that a load balancer never exposes it.
apiVersion: v1
kind: Service
metadata:
  name: {{ include "connector.name" . }}-admin
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "connector.labels" . | nindent 4 }}
    app.kubernetes.io/component: admin
spec:
  # A pod that is not ready is the one to look at.
  publishNotReadyAddresses: true
  selector:
    {{- include "connector.selector" . | nindent 4 }}
  ports:
    - {name: admin, port: 9090, targetPort: admin}
