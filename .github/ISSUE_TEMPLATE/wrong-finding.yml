name: Wrong finding
description: A finding is false or missing, or its help or fix does harm.
body:
  - type: markdown
    attributes:
      value: Remove any password or token from the files that you paste.
  - type: input
    id: rule
    attributes:
      label: Rule
      placeholder: stale-lockfile
  - type: textarea
    id: output
    attributes:
      label: Output of `rangelint --debug`
      description: It names the version of rangelint, and the package manager that was detected.
      render: text
    validations:
      required: true
  - type: textarea
    id: files
    attributes:
      label: Files
      description: A link to a public repository, or the smallest files that show the problem.
    validations:
      required: true
  - type: textarea
    id: manager
    attributes:
      label: What the package manager does
      description: Its name and version, the command that you ran, and the result.
    validations:
      required: true
