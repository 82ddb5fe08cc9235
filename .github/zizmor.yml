rules:
  unpinned-uses:
    config:
      policies:
        # GitHub's own actions, and no others, may be named by tag.
        actions/*: ref-pin
