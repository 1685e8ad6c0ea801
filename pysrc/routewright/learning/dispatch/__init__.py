"""Learns when to dispatch: the price of waiting, and whether to plan futures first."""
