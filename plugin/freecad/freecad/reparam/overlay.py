"""What the 3D view draws for a feature besides its shape: thin lines, and a legend. Neither can be picked."""

from typing import Any, Sequence

LINE_COLOUR = 0.55, 0.1, 0.6  # Purple, which is none of the scale's, and shows on light and dark backgrounds.
LEGEND_CORNER = -0.98, 0.97  # Its top left, in a view that runs from -1 to 1. FreeCAD uses the corners on the right.
Legend = Sequence[tuple[tuple[float, ...], str]]


def _picture(title: str, entries: Legend) -> Any:
    from PySide import QtCore, QtGui

    font = QtGui.QApplication.font()
    metrics = QtGui.QFontMetrics(font)
    line, margin = metrics.height() + 2, metrics.height() // 2
    width = max(metrics.horizontalAdvance(title), *(2 * line + metrics.horizontalAdvance(text) for _, text in entries))
    image = QtGui.QImage(width + 2 * margin, line * (len(entries) + 1) + 2 * margin, QtGui.QImage.Format_RGBA8888)
    image.fill(QtGui.QColor("white"))
    painter = QtGui.QPainter(image)
    painter.setFont(font)
    painter.setPen(QtGui.QColor("black"))
    painter.drawRect(0, 0, image.width() - 1, image.height() - 1)
    painter.drawText(QtCore.QPoint(margin, margin + metrics.ascent()), title)
    for row, (colour, text) in enumerate(entries, 1):
        top = margin + row * line
        painter.fillRect(margin, top + line // 3, 3 * line // 2, line // 3, QtGui.QColor.fromRgbF(*colour))
        painter.drawText(QtCore.QPoint(margin + 2 * line, top + metrics.ascent()), text)
    painter.end()
    return image.mirrored()  # Coin's rows go upwards.


def _legend_node(title: str, entries: Legend) -> Any:
    from pivy import coin

    picture = _picture(title, entries)
    image = coin.SoImage()
    image.image.setValue(coin.SbVec2s(picture.width(), picture.height()), 4, bytes(picture.constBits()))
    image.vertAlignment = coin.SoImage.TOP
    camera = coin.SoOrthographicCamera()
    camera.viewportMapping = coin.SoCamera.LEAVE_ALONE
    camera.position, camera.nearDistance, camera.farDistance = (0, 0, 1), 0.5, 1.5
    corner = coin.SoTranslation()
    corner.translation = (*LEGEND_CORNER, 0)
    on_top = coin.SoAnnotation()
    for node in coin.SoResetTransform(), camera, corner, image:
        on_top.addChild(node)
    unbounded = coin.SoType.fromName("SoSkipBoundingGroup").createInstance()  # "Fit all" leaves it out.
    unbounded.addChild(on_top)
    return unbounded


def _lines_node(lines: Sequence[Sequence[Any]]) -> Any:
    from pivy import coin

    light, colour, points, strips = coin.SoLightModel(), coin.SoBaseColor(), coin.SoCoordinate3(), coin.SoLineSet()
    light.model, colour.rgb = coin.SoLightModel.BASE_COLOR, LINE_COLOUR
    flat = [tuple(point) for line in lines for point in line]
    points.point.setValues(0, len(flat), flat)
    strips.numVertices.setValues(0, len(lines), [len(line) for line in lines])
    group = coin.SoSeparator()
    for node in light, colour, points, strips:
        group.addChild(node)
    return group


class Overlay:
    def __init__(self, view: Any) -> None:
        from pivy import coin

        self.content, self.switch = coin.SoSeparator(), coin.SoSwitch()
        self.switch.addChild(self.content)
        view.RootNode.addChild(self.switch)

    def show(self, visible: bool) -> None:
        self.switch.whichChild = 0 if visible else -1

    def draw(self, lines: Sequence[Sequence[Any]], title: str, legend: Legend) -> None:
        from pivy import coin

        self.content.removeAllChildren()
        unpickable = coin.SoPickStyle()
        unpickable.style = coin.SoPickStyle.UNPICKABLE
        self.content.addChild(unpickable)
        if lines:
            self.content.addChild(_lines_node(lines))
        if legend:
            self.content.addChild(_legend_node(title, legend))
