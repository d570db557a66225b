version: "2"
run:
  build-tags: [mutation]
linters:
  enable: [bodyclose, errorlint, gocritic, gosec, noctx, nolintlint, revive, unconvert, unparam, usestdlibvars]
  settings:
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
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable: [gofmt]
