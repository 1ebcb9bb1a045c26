"""A small GTFS feed for the railway of `tables.py`."""

import zipfile

TABLES = {
    "agency": "agency_id,agency_name,agency_url,agency_timezone\nN,Nordbahn,https://nordbahn.example,Europe/Berlin",
    "stops": "stop_id,stop_name,stop_lat,stop_lon\nk,Keelung,50,8\ns,Sankeng,50,8.01\nb,Badu,50,8.1\nr,Ruifang,50,8.2",
    "routes": "route_id,agency_id,route_short_name,route_type,route_color\nr1,N,Local,2,CE202F",
    "calendar_dates": "service_id,date,exception_type\nday,20260701,1",
    "trips": "route_id,service_id,trip_id,trip_short_name\nr1,day,t1,101",
}


def stop_times(*rows, extra=""):
    """A row is `"t1 k 8:00"`, with `-` for no time, and then a value for each `extra` column."""
    lines = [",".join(filter(None, ("trip_id,stop_id,arrival_time,departure_time,stop_sequence", extra)))]
    for sequence, (trip, stop, time, *more) in enumerate(map(str.split, rows), 1):
        time = "" if time == "-" else f"{time}:00"
        lines.append(",".join((trip, stop, time, time, str(10 * sequence), *more)))
    return "\n".join(lines)


def write_gtfs(path, **tables):
    """The tables above, with any that are given in their place. A path with no extension becomes a folder."""
    tables = {**TABLES, "stop_times": stop_times("t1 k 8:00", "t1 b 8:06", "t1 r 8:16"), **tables}
    if path.suffix:
        with zipfile.ZipFile(path, "w") as feed:
            for name, text in tables.items():
                feed.writestr(f"{name}.txt", text)
    else:
        path.mkdir(parents=True)
        for name, text in tables.items():
            (path / f"{name}.txt").write_text(text, "utf-8")
    return path
