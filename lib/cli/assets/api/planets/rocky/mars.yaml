name: Mars
order: 4
rings: false
