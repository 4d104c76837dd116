name: Scrib
description: Checks the scripts of a Morrowind or OpenMW mod, and leaves `scrib` on the PATH for later steps.
inputs:
  path:
    description: The folder, plugin or script to check. It may have wildcards.
    default: .
  options:
    description: More options for `scrib check`, with spaces between them.
    default: ""
runs:
  using: composite
  steps:
    - shell: bash
      run: bash "$GITHUB_ACTION_PATH/release/install-for-action"
      env:
        SCRIB_REPOSITORY: ${{ github.action_repository || github.repository }}
    - shell: bash
      run: |
        read -r -a options <<<"${SCRIB_OPTIONS//$'\n'/ }"
        scrib check --format github "${options[@]}" -- "$SCRIB_PATH"
      env:
        SCRIB_PATH: ${{ inputs.path }}
        SCRIB_OPTIONS: ${{ inputs.options }}
