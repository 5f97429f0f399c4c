"""Flow trees, attractor trees and scattering diagrams. They share no computation with the fast routes in `series`."""
