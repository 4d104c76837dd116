rules:
  unpinned-uses:
    config:
      policies:
        # GitHub's own actions may be named by a tag.
        actions/*: ref-pin
