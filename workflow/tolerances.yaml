"*": {relative: 1e-8, absolute: 1e-9}
