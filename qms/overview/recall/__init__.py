"""From a batch, heat, mould or instrument to its isolators, and back."""
