version: "2"
run:
  build-tags: [mutation]
linters:
  enable: [bodyclose, depguard, errorlint, gocritic, gosec, noctx, nolintlint, revive, unconvert, unparam, usestdlibvars]
  settings:
    depguard:
      rules:
        the flow knows no wire format:
          files: ["**/internal/login/*.go"]
          deny:
            - pkg: example.org/eidas-connector/internal/front
            - pkg: example.org/eidas-connector/internal/source
            - pkg: example.org/eidas-connector/internal/matching
            - pkg: example.org/eidas-connector/internal/saml
            - pkg: example.org/eidas-connector/internal/web
            - pkg: github.com/crewjam/saml
            - pkg: github.com/labstack/echo
        no front imports a source:
          files: ["**/internal/front/**"]
          deny:
            - pkg: example.org/eidas-connector/internal/source
        no source imports a front:
          files: ["**/internal/source/**"]
          deny:
            - pkg: example.org/eidas-connector/internal/front
        trust knows no document format:
          files: ["**/internal/trust/**"]
          deny:
            - pkg: example.org/eidas-connector/internal/saml
        only commands and tests import the lab:
          files: ["$all", "!$test", "!**/cmd/**", "!**/internal/lab/**"]
          deny:
            - pkg: example.org/eidas-connector/internal/lab
    gosec:
      excludes:
        - G304 # the files that are read are those that the operator names
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets: [std-error-handling]
    rules:
      # Tests run programs, and use weak settings to show that they are refused.
      - path: _test\.go|internal/lab/testenv/
        linters: [gosec]
      # The mock wallet calls the address that a link names, once it has checked that this is the connector's.
      - path: internal/lab/mock/
        linters: [gosec]
        text: "G704|G710"
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable: [gofmt, golines]
  settings:
    golines:
      max-len: 120
      tab-len: 4
      reformat-tags: false
      chain-split-dots: true
  exclusions:
    # gofmt covers these too. Their tables read best with one case to a line.
    paths: [_test\.go]
