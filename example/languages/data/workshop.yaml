wheels: 12
