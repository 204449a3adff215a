"""Times one fixed-effects lag fit by spreg, and prints its CPU seconds last.

Usage: python3 peer.py spreg FOLDER, where FOLDER holds panel.csv (unit, time, y, x1, x2) and w.mtx.
"""
import socket
import sys
import time


def refuse_network(*_arguments, **_options):
    raise OSError("The benchmark makes no network request.")


# Importing libpysal would otherwise download its list of example data.
socket.getaddrinfo = socket.socket.connect = refuse_network

import libpysal
import pandas
import scipy.io
import spreg

folder = sys.argv[2]
panel = pandas.read_csv(f"{folder}/panel.csv").sort_values(["time", "unit"])
w = libpysal.weights.WSP(scipy.io.mmread(f"{folder}/w.mtx").tocsr()).to_W()
y, x = panel[["y"]].to_numpy(), panel.drop(columns=["unit", "time", "y"]).to_numpy()
start = time.process_time()
spreg.Panel_FE_Lag(y, x, w)
print(time.process_time() - start)
