"""Pictures shown inline in a notebook."""

# Not compiled: it runs once for each picture.

from __future__ import annotations

import sys

from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.runtime.streams import streams
from clp.terms.expect import expect_atom
from clp.terms.term import Term


@builtin("$show_svg/2")
def show_svg(m: Machine, svg: Term, caption: Term) -> bool:
    """Show a picture if IPython is running. A front end without pictures shows the caption."""
    ipython = sys.modules.get("IPython")
    shell = None if ipython is None else ipython.get_ipython()
    if shell is not None:
        streams(m).user_output.flush()
        forms = {"image/svg+xml": expect_atom(svg), "text/plain": expect_atom(caption)}
        shell.display_pub.publish(data=forms, metadata={})
    return True
