name: Earth
order: 3
rings: false
