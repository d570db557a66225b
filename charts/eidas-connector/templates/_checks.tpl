{{/* Refuses values that would lose logins or stored data. */}}
{{- define "connector.checks" -}}
{{- $config := .Values.config -}}
{{- $_ := required "config.base_url is required" $config.base_url -}}
{{- $mocked := (.Values.mock).enabled -}}
{{- if $mocked -}}{{- $_ := required "mock.baseURL is required" .Values.mock.baseURL -}}{{- end -}}
{{- range $side := list "national" "eidas" -}}
{{- if not (or $mocked (dig $side "metadata" list $config)) -}}{{- $_ := required (printf "config.%s.metadata is required" $side) "" -}}{{- end -}}
{{- end -}}
{{- if hasKey (dig "eidas" "countries" dict $config) "false" -}}
{{- fail "config.eidas.countries: write \"NO\" with quotation marks, since Helm reads NO as false" -}}
{{- end -}}
{{- range $name, $provider := dig "wallet" "providers" dict $config -}}
{{- /* The name goes into identifiers, and Helm rewrites one such as no or 007. */ -}}
{{- if regexMatch "^(true|false|[0-9.e+-]+)$" $name -}}
{{- fail (printf "config.wallet.providers.%s: Helm takes this name for a number or for true or false, so choose one such as no-pid" $name) -}}
{{- end -}}
{{- if kindIs "bool" $provider.country -}}
{{- fail (printf "config.wallet.providers.%s.country: write \"NO\" with quotation marks, since Helm reads NO as false" $name) -}}
{{- end -}}
{{- end -}}
{{- if $config.tls -}}{{- fail "tls: the chart leaves TLS to the ingress" -}}{{- end -}}
{{- if ne (dig "data_dir" "data" $config) "data" -}}{{- fail "data_dir must be data, where the chart mounts its volume" -}}{{- end -}}
{{- if and .Values.configFile (eq (dig "prid" "policy" "" $config) "prid-policy.yaml") (not .Values.pridPolicy) -}}
{{- fail "the configuration names prid-policy.yaml: add --set-file pridPolicy=node/prid-policy.yaml" -}}
{{- end -}}
{{- range .Values.env -}}
{{- if regexMatch "^CONNECTOR_(DATA_DIR|AUDIT_FILE|BINDING_(SOURCE|FILE)|(ADMIN_)?LISTEN|BASE_URL)$" .name -}}
{{- fail (printf "env: %s would hide from the chart's checks: use config" .name) -}}
{{- end -}}
{{- end -}}

{{- if and (include "connector.several" .) (not (include "connector.redis" .)) -}}
{{- fail "more than one replica needs Redis: set config.store.redis.url, or CONNECTOR_STORE_REDIS_URL in env" -}}
{{- end -}}
{{- if and (include "connector.several" .) (include "connector.singleWriter" .) -}}
{{- fail "more than one replica needs the audit log on stdout, and persistence off or ReadWriteMany" -}}
{{- end -}}
{{- if and .Values.autoscaling.enabled (gt (int .Values.autoscaling.minReplicas) (int .Values.autoscaling.maxReplicas)) -}}
{{- fail "autoscaling.minReplicas is above maxReplicas" -}}
{{- end -}}

{{- with $config.binding -}}
{{- if and (has (lower (.source | default "local")) (list "local" "matching")) (not (include "connector.redis" $)) (not $.Values.persistence.enabled) -}}
{{- fail "local bindings would vanish with the pod: set persistence.enabled, or use Redis" -}}
{{- end -}}
{{- end -}}
{{- with dig "audit" "file" "" $config -}}
{{- if not (and $.Values.persistence.enabled (regexMatch "^(/etc/connector/)?data/" (clean .))) -}}
{{- fail "the audit file would vanish with the pod: put it under data/ and set persistence.enabled, or log to stdout" -}}
{{- end -}}
{{- end -}}
{{- end -}}
