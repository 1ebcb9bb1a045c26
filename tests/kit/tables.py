"""A small railway as files, and timetables for it, for tests of what people bring."""

import json

import pytest

from ctc.base.problems import BadInput

STATIONS = """code,name,local_name,kind,tracks,alias
0900,Keelung,基隆,station,3,0901
0910,Sankeng,三坑,halt,2,
0920,Badu,八堵,station,2,
7390,Nuannuan,暖暖,halt,1,
7360,Ruifang,瑞芳,station,2,
"""
SECTIONS = """from,from_end,to,to_end,km,tracks,max_kmh,line
0900,B,0910,A,1.5,2,90,West
0910,B,0920,A,2.4,2,90,West
0920,B,7390,A,1.6,1,80,Yilan
7390,B,7360,A,7.3,1,80,Yilan
"""
CLASSES = """code,name,rank,weight,max_kmh,accel,brake,length_m
1131,Local,4,1,120,0.8,0.8,200
*,Other,3,2,120,0.6,0.7,220
"""


def write_railway(folder, **tables):
    """The three tables above, with any that are given, as text or bytes, in their place or beside them."""
    folder.mkdir(exist_ok=True)
    for name, content in {"stations": STATIONS, "sections": SECTIONS, "classes": CLASSES, **tables}.items():
        write(folder / f"{name}.csv", content)
    return folder


def write(path, content):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def entry(number, *stops, car_class="1131", line="0"):
    """A train of a TRA timetable. A stop is `"0900 08:00:00"`, or has an arrival and a departure."""
    times = [{"Station": s[0], "ARRTime": s[1], "DEPTime": s[-1]} for s in map(str.split, stops)]
    return {"Train": number, "CarClass": car_class, "Line": line, "TimeInfos": times}


def write_timetable(path, *entries):
    return write(path, json.dumps({"TrainInfos": entries}))


def problems_of(read, *arguments):
    with pytest.raises(BadInput) as caught:
        read(*arguments)
    return caught.value.problems
