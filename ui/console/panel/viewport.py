"""Pan and zoom, by mouse, touchpad and keyboard."""

from __future__ import annotations

from PySide6.QtCore import QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPixmapCache, QTransform, QWheelEvent
from PySide6.QtWidgets import QApplication, QFrame, QGraphicsView, QWidget

MOST_ZOOM = 5.0
ZOOM_STEP = 1.2
WHEEL_NOTCH = 120
# Enough for the tiles of a few large screens. Qt's own limit would not hold one.
PICTURE_CACHE_KB = 64 * 1024


class PanZoomView(QGraphicsView):
    """Dragging pans. The wheel scrolls, or zooms if Ctrl is held."""

    clicked = Signal(QPoint)
    least_zoom = 0.4

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.zoomed_by_hand = False
        self._grip: QPoint | None = None
        self._dragging = False
        QPixmapCache.setCacheLimit(max(QPixmapCache.cacheLimit(), PICTURE_CACHE_KB))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.viewport().setMouseTracking(True)

    @property
    def zoom(self) -> float:
        return self.transform().m11()

    def set_zoom(self, zoom: float, about: QPoint | None = None) -> None:
        """What is at `about`, or in the middle, stays where it is."""
        zoom = max(self.least_zoom, min(zoom, MOST_ZOOM))
        if zoom != self.zoom:
            about = self.viewport().rect().center() if about is None else about
            fixed: QPointF = self.mapToScene(about)
            self.setTransform(QTransform.fromScale(zoom, zoom))
            self.pan(self.mapFromScene(fixed) - about)

    def zoom_in(self) -> None:
        self._zoom_by(ZOOM_STEP)

    def zoom_out(self) -> None:
        self._zoom_by(1 / ZOOM_STEP)

    def pan(self, pixels: QPoint) -> None:
        for bar, distance in ((self.horizontalScrollBar(), pixels.x()), (self.verticalScrollBar(), pixels.y())):
            bar.setValue(bar.value() + distance)

    def _zoom_by(self, factor: float, about: QPoint | None = None) -> None:
        self.zoomed_by_hand = True
        self.set_zoom(self.zoom * factor, about)

    def wheelEvent(self, event: QWheelEvent) -> None:
        scrolls = self.verticalScrollBar().maximum() > self.verticalScrollBar().minimum()
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._zoom_by(ZOOM_STEP ** (event.angleDelta().y() / WHEEL_NOTCH), event.position().toPoint())
        elif scrolls or event.angleDelta().x():
            super().wheelEvent(event)
        else:
            self.pan(QPoint(-event.angleDelta().y(), 0))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Plus, Qt.Key.Key_Equal):
            self.zoom_in()
        elif event.key() == Qt.Key.Key_Minus:
            self.zoom_out()
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            self._grip, self._dragging = event.position().toPoint(), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip is None or not event.buttons():
            return
        moved = self._grip - event.position().toPoint()
        if self._dragging or moved.manhattanLength() >= QApplication.startDragDistance():
            self._grip, self._dragging = event.position().toPoint(), True
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            self.pan(moved)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        grip, self._grip = self._grip, None
        if self._dragging:
            self._dragging = False
            self.viewport().unsetCursor()
        elif grip is not None and event.button() is Qt.MouseButton.LeftButton:
            self.clicked.emit(grip)
