{{/* It leaves room for the longest suffix. */}}
{{- define "connector.name" -}}
{{- $full := contains .Chart.Name .Release.Name | ternary .Release.Name (printf "%s-%s" .Release.Name .Chart.Name) -}}
{{- .Values.fullnameOverride | default $full | trunc 53 | trimSuffix "-" -}}
{{- end -}}

{{- define "connector.identity" -}}
app.kubernetes.io/name: {{ .Chart.Name }}
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end -}}

{{- define "connector.selector" -}}
{{ include "connector.identity" . }}
app.kubernetes.io/component: server
{{- end -}}

{{- define "connector.labels" -}}
{{ include "connector.identity" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ printf "%s-%s" .Chart.Name .Chart.Version | replace "+" "_" }}
{{- end -}}

{{- define "connector.image" -}}
{{- with .Values.image -}}
{{- .digest | empty | ternary (printf "%s:%s" .repository (.tag | default $.Chart.AppVersion)) (printf "%s@%s" .repository .digest) -}}
{{- end -}}
{{- end -}}

{{/* Lays configFile over config. Every template that reads config calls it first, and it gives no output. */}}
{{- define "connector.takeFile" -}}
{{- with .Values.configFile -}}
{{- $file := fromYaml (trimPrefix "\uFEFF" .) -}}
{{- with $file.Error -}}{{- fail (printf "configFile: %s" .) -}}{{- end -}}
{{- /* A key pair from the file replaces the default one whole. */ -}}
{{- range $side := list "national" "eidas" -}}
{{- if dig $side "signing" "" $file -}}{{- $_ := unset (get $.Values.config $side) "signing" -}}{{- end -}}
{{- end -}}
{{- $_ := mergeOverwrite $.Values.config $file -}}
{{- end -}}
{{- end -}}

{{/* The local folders of metadata that no file is given for, as a JSON list. The pod gets them empty. */}}
{{- define "connector.emptyFolders" -}}
{{- $folders := list -}}
{{- range $side := list "national" "eidas" -}}
{{- range dig $side "metadata" list $.Values.config -}}
{{- $location := .location | default "" -}}
{{- $empty := regexMatch "^metadata/[A-Za-z0-9_-]+$" $location -}}
{{- range $path, $_ := $.Values.files -}}{{- if hasPrefix (printf "%s/" $location) (printf "%s/" $path) -}}{{- $empty = false -}}{{- end -}}{{- end -}}
{{- range $.Values.extraVolumeMounts -}}{{- if hasPrefix "/etc/connector/metadata" .mountPath -}}{{- $empty = false -}}{{- end -}}{{- end -}}
{{- if $empty -}}{{- $folders = append $folders $location -}}{{- end -}}
{{- end -}}
{{- end -}}
{{- toJson (uniq $folders) -}}
{{- end -}}

{{- define "connector.path" -}}
{{- (urlParse .Values.config.base_url).path | trimSuffix "/" -}}
{{- end -}}

{{/* Each of these three is "true" or empty. */}}
{{- define "connector.several" -}}
{{- if gt (int (ternary .Values.autoscaling.maxReplicas .Values.replicaCount .Values.autoscaling.enabled)) 1 -}}true{{- end -}}
{{- end -}}

{{- define "connector.redis" -}}
{{- $found := dig "store" "redis" "url" "" .Values.config -}}
{{- range .Values.env -}}
{{- if and (eq .name "CONNECTOR_STORE_REDIS_URL") (or .value .valueFrom) -}}{{- $found = true -}}{{- end -}}
{{- end -}}
{{- if $found -}}true{{- end -}}
{{- end -}}

{{- define "connector.singleWriter" -}}
{{- if and .Values.persistence.enabled (or (ne .Values.persistence.accessMode "ReadWriteMany") (dig "audit" "file" "" .Values.config)) -}}true{{- end -}}
{{- end -}}

{{/* A ConfigMap's key can't hold a slash. */}}
{{- define "connector.fileKey" -}}
{{- printf "%s-%s" (sha256sum . | trunc 8) (base .) -}}
{{- end -}}

{{/* A key in a store or a token takes the place of the default files. */}}
{{- define "connector.config" -}}
{{- $config := merge (dict "listen" ":8080" "admin_listen" ":9090" "data_dir" "data") (deepCopy .Values.config) -}}
{{- range $side := list $config.national $config.eidas -}}
{{- if or $side.signing.store $side.signing.pkcs11 -}}
{{- $_ := unset $side.signing "key" -}}
{{- if or $side.signing.store (has $side.signing.cert (list "keys/idp.crt" "keys/sp.crt")) -}}{{- $_ := unset $side.signing "cert" -}}{{- end -}}
{{- end -}}
{{- end -}}
{{- if (.Values.mock).enabled -}}
{{- $mock := .Values.mock.baseURL -}}
{{- range $side, $file := dict "national" "service-providers" "eidas" "countries" -}}
{{- $section := get $config $side -}}
{{- $_ := set $section "metadata" (append ($section.metadata | default list) (dict "location" (printf "%s/metadata/%s.xml" $mock $file) "trust" "mock/signer.crt")) -}}
{{- end -}}
{{- $providers := dict (printf "%s/sp/openfed/metadata" $mock) (dict "profile" "openfed") (printf "%s/sp/safeb64/metadata" $mock) (dict "profile" "safeb64") -}}
{{- $config = merge $config (dict "release" (dict "service_providers" $providers) "eidas" (dict "countries" (dict "XG" (dict "skip_scoping" true) "XH" (dict "profile" "ida-hub")))) -}}
{{- end -}}
{{- $clients := dig "oidc" "clients" list $config -}}
{{- if and .Values.openidClients (not (has (dict "location" "clients") $clients)) -}}
{{- $_ := set $config "oidc" (merge (dict "clients" (append $clients (dict "location" "clients"))) ($config.oidc | default dict)) -}}
{{- end -}}
{{- if .Values.pridPolicy -}}
{{- $_ := set $config "prid" (merge (dict "policy" "prid-policy.yaml") ($config.prid | default dict)) -}}
{{- end -}}
{{- toYaml $config -}}
{{- end -}}

{{/* "true" if the chart provides the folder clients/, and not files or another volume. */}}
{{- define "connector.clients" -}}
{{- $provides := false -}}
{{- range dig "oidc" "clients" list .Values.config -}}{{- if eq (.location | default "") "clients" -}}{{- $provides = true -}}{{- end -}}{{- end -}}
{{- $taken := false -}}
{{- range $path, $_ := .Values.files -}}{{- if hasPrefix "clients/" $path -}}{{- $taken = true -}}{{- end -}}{{- end -}}
{{- range .Values.extraVolumeMounts -}}{{- if hasPrefix "/etc/connector/clients" .mountPath -}}{{- $taken = true -}}{{- end -}}{{- end -}}
{{- if and $taken .Values.openidClients -}}{{- fail "openidClients would hide what files or extraVolumeMounts put in clients/" -}}{{- end -}}
{{- if and (not $taken) (or $provides .Values.openidClients) -}}true{{- end -}}
{{- end -}}
