site:
  title: Die Radwerkstatt
wheels:
  one: Bisher haben wir ein Rad gebaut.
  other: Bisher haben wir {count} Räder gebaut.
