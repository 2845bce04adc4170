version: "2"
run:
  timeout: 30m
  allow-parallel-runners: true
linters:
  default: standard
  enable:
    - errorlint
    - gocyclo
    - misspell
    - nilerr
    - unconvert
    - unparam
  settings:
    gocyclo:
      min-complexity: 20
    misspell:
      ignore-rules:
        - trocanter
  exclusions:
    presets:
      - std-error-handling
    rules:
      # Tests search the plain sentences of the deprecated Result.Notes.
      - path: _test\.go
        linters: [staticcheck]
        text: 'SA1019: .*Notes is deprecated: Use RankedNotes'
