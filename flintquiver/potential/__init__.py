"""The χ_y genus of a quiver with a generic superpotential."""
