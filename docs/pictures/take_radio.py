"""Takes radio.png. Run it from the repository's root, as `python -m docs.pictures.take_radio`."""

from pathlib import Path

from ars.desk.commands import HoldTrain
from ctc.model.scenario import Trouble
from tests.kit.console import Seat, the_train
from tests.kit.radio import Air
from tests.kit.railways import seconds
from ui.console.app import application

application()
seat = Seat("8:02")
air = Air(seat.door.session)
air.cause(Trouble.EMERGENCY, "101", 3)
air.cause(Trouble.INTERCOM, "102", 0)
seat.door.send(HoldTrain("101", "B", seconds("8:20")))
seat.run(1)
seat.click(the_train(101))
seat.panel.scene().hold_flash(True)
seat.keys("Ctrl+O, D")
seat.window.grab().save(str(Path(__file__).with_name("radio.png")))
