; booleans: 1, 0
