"""Derives the electroweak threshold corrections from the Lagrangian; see docs/derivation.md."""
