"""The paper's other problems. Each checks its answers here, without the core."""
