"""Announces a listener by multicast DNS, on the interfaces where it listens and on no other."""

from __future__ import annotations

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import ifaddr
from zeroconf import IPVersion, ServiceInfo
from zeroconf.asyncio import AsyncZeroconf


@asynccontextmanager
async def announced(service: str, hosts: list[str], port: int) -> AsyncIterator[None]:
    if "0.0.0.0" in hosts:
        every = [ip.ip for adapter in ifaddr.get_adapters() for ip in adapter.ips if isinstance(ip.ip, str)]
        hosts = [host for host in every if not host.startswith("127.")] or every
    if not hosts:
        raise OSError("mDNS needs an IPv4 address to announce")
    kind = f"{service}.local."
    info = ServiceInfo(kind, f"meetpass.{kind}", port, parsed_addresses=hosts, server="meetpass-centre.local.")
    async with AsyncZeroconf(interfaces=hosts, ip_version=IPVersion.V4Only) as zeroconf:
        await zeroconf.async_register_service(info, allow_name_change=True)
        yield
