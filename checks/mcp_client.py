"""Lists and calls every MCP tool over both transports, with the official Python client.

Usage: mcp_client.py LAUNCHER, with FRESHET_URL and FRESHET_TOKEN naming an instance that may be written to.
"""

import asyncio
import os
import subprocess
import sys

import httpx2
from mcp import Client, StdioServerParameters, stdio_client
from mcp.client.streamable_http import streamable_http_client

URL = os.environ["FRESHET_URL"]
HEADERS = {"Authorization": f"Bearer {os.environ['FRESHET_TOKEN']}"}

DOCUMENTS = [
    {"id": "bug", "type": "ticket", "title": "PAY-7: Double charges", "text": "Retries charge a card twice."},
    {"id": "Retry.java", "type": "code", "format": "code", "text": "void retryCharge() {} // PAY-7"},
    {"id": "flags.yaml", "type": "config", "format": "code", "text": "retry-limit: 3"},
    {"id": "cards", "type": "table", "title": "dbo.cards", "text": "Columns: id, number"},
]

# Each tool's arguments, and something that its result must have.
CALLS: dict[str, tuple[dict[str, str], str]] = {
    "search": ({"query": "double charges"}, "PAY-7"),
    "ask": ({"question": "Why is a card charged twice?"}, "Retries"),
    "get_document": ({"id": "bug"}, "twice"),
    "list_sources": ({}, "push"),
    "recent_changes": ({}, "flags.yaml"),
    "search_code": ({"query": "retryCharge"}, "Retry.java"),
    "search_tickets": ({"query": "PAY-7"}, "bug"),
    "describe_database_object": ({"name": "cards"}, "Columns"),
    "lookup_config": ({"key": "retry-limit"}, ": 3"),
    "related": ({"id": "bug"}, "Retry.java"),
}


async def call_all(transport: str, client: Client) -> None:
    async with client:
        names = [tool.name for tool in (await client.list_tools()).tools]
        assert sorted(names) == sorted(CALLS), names
        for name, (arguments, expected) in CALLS.items():
            result = await client.call_tool(name, arguments)
            assert not result.is_error and expected in str(result.content), (name, result)
    print(f"{transport}: listed and called {len(names)} tools")


async def main(launcher: str) -> None:
    async with httpx2.AsyncClient(headers=HEADERS, timeout=60, trust_env=False) as http:
        await call_all("streamable HTTP", Client(streamable_http_client(f"{URL}/mcp", http_client=http)))
    server = StdioServerParameters(command=launcher, args=["mcp"], env=dict(os.environ))
    await call_all("stdio", Client(stdio_client(server)))


if __name__ == "__main__":
    for document in DOCUMENTS:
        httpx2.post(f"{URL}/v1/documents", json=document, headers=HEADERS, trust_env=False).raise_for_status()
    subprocess.run([sys.argv[1], "status", "--wait"], check=True)
    asyncio.run(main(sys.argv[1]))
