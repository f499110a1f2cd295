"""From the records of a solve to the answer: statistics, the crest, return values, limits and their tables."""
