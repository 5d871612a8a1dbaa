"""Reduces a NetCDF file of 2 GB to yearly maxima with `maxstable maxima` and with xarray, and compares them.

After `npm run build`, with xarray and netCDF4 installed:
    python3 bench/netcdf.py FOLDER [classic|netcdf4|compressed]
The file is written in FOLDER, and removed afterwards.
"""
import os
import subprocess
import sys
import time

import netCDF4
import numpy as np

YEARS, LATITUDES, LONGITUDES = 21, 180, 360
XARRAY = """
import sys, numpy, xarray
numpy.save(sys.argv[2], xarray.open_dataset(sys.argv[1]).tasmax.groupby("time.year").max().values)
"""


def write(path, kind):
    random = np.random.default_rng(1)
    with netCDF4.Dataset(path, "w", format="NETCDF3_64BIT_OFFSET" if kind == "classic" else "NETCDF4") as file:
        for name, length in [("time", None), ("lat", LATITUDES), ("lon", LONGITUDES)]:
            file.createDimension(name, length)
            file.createVariable(name, "f8", (name,))
        file["time"].setncatts({"units": "days since 2001-01-01", "calendar": "noleap"})
        file["lat"][:] = 89.5 - np.arange(LATITUDES)
        file["lon"][:] = 0.5 + np.arange(LONGITUDES)
        storage = {"zlib": True, "complevel": 1} if kind == "compressed" else {}
        values = file.createVariable("tasmax", "f4", ("time", "lat", "lon"), fill_value=1e20, **storage)
        values.units = "K"
        for day in range(0, 365 * YEARS, 73):
            file["time"][day : day + 73] = day + 0.5 + np.arange(73)
            values[day : day + 73] = 270 + 40 * random.random((73, LATITUDES, LONGITUDES), "f4")


def measure(name, command):
    start = time.perf_counter()
    _, status, usage = os.wait4(subprocess.Popen(command).pid, 0)
    assert status == 0, name
    print(f"{name}: {time.perf_counter() - start:.1f} s elapsed, {usage.ru_utime + usage.ru_stime:.1f} s of processor time,"
          f" {usage.ru_maxrss / 1000:.0f} MB at most")


folder, kind = sys.argv[1], (sys.argv[2:] or ["classic"])[0]
data, ours, theirs = (os.path.join(folder, name) for name in ["bench.nc", "bench.csv", "bench.npy"])
command = os.path.join(os.path.dirname(__file__), "..", "dist", "cli", "main.js")
try:
    write(data, kind)
    print(f"{kind}: {os.path.getsize(data) / 1e9:.2f} GB")
    measure("maxstable", ["node", command, "maxima", data, "--out", ours])
    measure("xarray", [sys.executable, "-c", XARRAY, data, theirs])
    table = np.loadtxt(ours, delimiter=",", skiprows=1)[:, 1:].astype("f4")
    print("The tables are equal:", np.array_equal(table, np.load(theirs).reshape(YEARS, -1)))
finally:
    for path in filter(os.path.exists, [data, ours, theirs]):
        os.remove(path)
