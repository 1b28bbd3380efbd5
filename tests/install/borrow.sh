#!/usr/bin/env bash
# borrow.sh COMPILER ARGS...: copies the object from the build folder $RINGSIM_BUILD if that has
# it, and else runs the compiler. So a second build of the same sources takes seconds.
if [[ " $* " =~ \ -o\ ([^ ]+\.o)\ -c\  && -f $RINGSIM_BUILD/${BASH_REMATCH[1]} ]]; then
  exec cp "$RINGSIM_BUILD/${BASH_REMATCH[1]}" "${BASH_REMATCH[1]}"
fi
exec "$@"
