"""VROOM's JSON, after its API page of version 1.15. Times are seconds, and distances metres.

Each place, vehicle and break keeps its own entry of the file as its `details`, for the answer.
"""
