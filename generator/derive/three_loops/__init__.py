"""The leading three-loop terms, from vacuum integrals with the masses 0, h and t. Method: docs/derivation.md."""
