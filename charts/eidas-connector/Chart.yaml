apiVersion: v2
name: eidas-connector
description: A Swedish eIDAS connector, through which Swedish services log in foreign citizens
type: application
version: 0.1.0
appVersion: "0.1.0"
kubeVersion: ">=1.27.0-0"
keywords: [eidas, saml, sweden-connect]
