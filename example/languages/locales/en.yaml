site:
  title: The Wheel Works
wheels:
  one: We have built one wheel so far.
  other: We have built {count} wheels so far.
