"""What a load balancer and Prometheus ask. Neither needs a login."""

from fastapi import APIRouter, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from ui.server.bodies import described, reply
from ui.server.context import TheContext
from ui.server.wire import Health, Standing

router = APIRouter(tags=["status"])


@router.get("/health", **described(gives=Health))
async def health(context: TheContext) -> Response:
    """200 while this server works the railway and can record it, and otherwise 503 with the same body."""
    found = context.health()
    return reply(found, 200 if found.standing is Standing.LEADING and not context.journal_fault() else 503)


@router.get("/metrics", response_class=PlainTextResponse)
async def metrics(context: TheContext) -> Response:
    """In Prometheus's text format."""
    return Response(generate_latest(context.metrics.registry), media_type=CONTENT_TYPE_LATEST)
