"""The working polynomials of the engine, and q-series. Nothing else takes their representation apart."""
