"""Takes layout-editor.png. Run it from the top folder: python -m docs.pictures.take_layout_editor"""

from pathlib import Path

from PySide6.QtTest import QTest

from tests.ui.layout_editor.test_layout_editor import Desk, draw_vale
from ui.console.app import application
from ui.layout_editor.document import blank_graph
from ui.layout_editor.trying import SHOW_MS
from ui.layout_editor.window import LayoutEditor

application()
window = LayoutEditor(blank_graph("Vale"))
window.resize(1700, 480)
window.show()
QTest.qWait(100)
draw_vale(desk := Desk(window))
desk.use("select", (28, 1.27))
desk.run("MIL 2", "VAL 3")
window.canvas.fit()
QTest.qWait(SHOW_MS + 1000)
window.grab().save(str(Path(__file__).with_name("layout-editor.png")))
