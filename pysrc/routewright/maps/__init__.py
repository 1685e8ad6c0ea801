"""Real roads, from OSRM: in this process on an OpenStreetMap extract, or from a server."""
