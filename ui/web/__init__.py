"""The train information terminals (specification 3.3.14) and the technician's screen, as web pages."""
