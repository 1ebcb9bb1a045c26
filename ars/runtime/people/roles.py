"""The roles, and the commands that each may give. Every role may watch."""

from __future__ import annotations

from enum import StrEnum

from msgspec import Struct

from ars.desk import commands as c


class Role(StrEnum):
    VIEWER = "viewer"
    DISPATCHER = "dispatcher"
    SUPERVISOR = "supervisor"
    PLANNER = "planner"
    TECHNICIAN = "technician"


class Login(Struct, frozen=True):
    """An open session. `id` names it, and does not open it. `desk` may be empty. Times are Unix times."""

    id: str
    name: str
    role: Role
    desk: str
    address: str
    began_s: int
    expires_s: int


AT_DESKS = (Role.DISPATCHER, Role.SUPERVISOR)

_DISPATCHING = (
    c.SetRoutes, c.CancelRoute, c.StoreRoute, c.UnstoreRoute, c.Follow, c.ThrowPoints, c.Permit, c.SetMode,
    c.AreaAutomatic, c.BlockSegment, c.LiftBlock, c.VouchDirection, c.VouchClear, c.SignalAutomatic, c.TrainAutomatic,
    c.InsertNumber, c.ChangeNumber, c.MoveNumber, c.SwapNumbers, c.DeleteNumber,
    c.HoldTrain, c.ReleaseTrain, c.ChangeTrack, c.MoveMeet, c.AddStop, c.SkipStop, c.TurnShort, c.CancelTrain,
    c.AddTrain, c.NextWorking, c.AnswerAdvice, c.SetOptimising, c.UseRadio, c.ReviseBlock,
)  # fmt: skip

# A command that is not here is open to nobody. The centre gives some to itself, and HandOver has a procedure.
GIVEN_BY: dict[type, tuple[Role, ...]] = {
    **dict.fromkeys(_DISPATCHING, AT_DESKS),
    **dict.fromkeys((c.SetDelayThreshold, c.SetPace, c.Inject, c.Repair, c.WorkLocally), (Role.SUPERVISOR,)),
    c.Acknowledge: (*AT_DESKS, Role.TECHNICIAN),
    c.ReportPower: (Role.SUPERVISOR, Role.TECHNICIAN),
}
