"""The centre as a server: HTTP and WebSocket, with no Qt."""
