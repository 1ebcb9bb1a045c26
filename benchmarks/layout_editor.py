"""The CPU time of the layout editor's check after an edit, and of a whole edit with its repainting.

python benchmarks/layout_editor.py ../shared/layouts/ts2/liverpool-st.json
"""

import sys
from pathlib import Path
from statistics import median
from time import process_time

from PySide6.QtWidgets import QApplication

from ctc.base.garbage_collection import collect_seldom
from ctc.base.text import say
from ui.layout_editor.checking import check
from ui.layout_editor.edits.track import move
from ui.layout_editor.opening import open_graph
from ui.layout_editor.window import LayoutEditor

EDITS = 30


def timed_ms(work, *arguments):
    started_s = process_time()
    work(*arguments)
    return 1000 * (process_time() - started_s)


def edit(window, node):
    window.document.edit(say("Move"), lambda graph: move(graph, [node], 0.5, 0))
    window.repaint()


def main():
    collect_seldom()
    app = QApplication(["meetpass", "-platform", "offscreen"])
    window = LayoutEditor(*open_graph(Path(sys.argv[1])))
    window.show()
    app.processEvents()
    whole_ms, checking_ms = [], []
    for node in list(window.document.graph.nodes)[:EDITS]:
        whole_ms.append(timed_ms(edit, window, node))
        checking_ms.append(timed_ms(check, window.document.graph))
    print(f"Recheck: median {median(checking_ms):.0f} ms, worst {max(checking_ms):.0f} ms (target 100)")
    print(f"The whole edit, painted: median {median(whole_ms):.0f} ms, worst {max(whole_ms):.0f} ms")


if __name__ == "__main__":
    main()
