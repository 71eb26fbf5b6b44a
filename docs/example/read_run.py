import sys

import h5py

with h5py.File(sys.argv[1], "r") as run:
    print(run["run/identity"].attrs["model"].decode())
    for name, simulation in run["chains"].items():
        weight = weighted_ell = 0.0
        for chain in simulation.values():
            columns = chain["bins"].attrs["columns"].decode().split(",")
            sums = chain["bins/sums"][...]  # [bin, replica, column]
            weight += sums[:, :, columns.index("weight")].sum()
            weighted_ell += sums[:, :, columns.index("ell")].sum()
        if weight > 0:
            print(name, dict(chain["task/parameters"].attrs), "ell:", weighted_ell / weight)
