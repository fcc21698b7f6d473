"""The write lock, the hash chain, and evidence that is only added."""
