# FreeMarker and Fluent files end in .ftl too: narrow `files` where a repository has those.
- id: ftlc-check
  name: ftlc check
  description: Check fault trees for errors, undeclared loops and broken requirements
  entry: ftlc check
  language: python
  files: \.ftl$
  require_serial: true

- id: ftlc-fmt
  name: ftlc fmt
  description: Lay out fault trees in the canonical way
  entry: ftlc fmt
  language: python
  files: \.ftl$
