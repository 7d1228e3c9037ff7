name: Saturn
order: 6
rings: true
