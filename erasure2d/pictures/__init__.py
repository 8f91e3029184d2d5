"""Pictures in and out: files, samples, and arrays."""
