"""Sessions and names for the tests of exports."""

import csv
import io

from tests.rigs import Lab, ok

HOSTILE = [
    "<img src=x onerror=alert(1)>",
    "</script><script>alert(1)</script><!--",
    "%{x} %s {0} {{ 7 * 7 }}",
    "=1+1",
    '"); system("touch pwned"); ("',
    "'''\"\"\"\nopen('pwned', 'w')\nfile.create('pwned') # \\",
    "Größe 日本語 🙂 \u202e",
]

MESSY = """name,x,y,z,cluster
ann,1,2,0.5,a
bob,-1.5,2,oops,b
=cat,2,,1.5,a
dan,10,11,2.5,b
eve,11,12,3.5,a
fay,12,10,4.5,b
gus,0,1,5.5,a
"""


def uploaded(client, content, name="mine.csv", **fields):
    dataset = ok(client.post("/api/datasets", params={"name": name}, content=content), 201)
    return Lab(client, dataset=dataset["id"], **fields)


def hostile_lab(client):
    """Hostile words as the table's name, the columns' names and the rows' names."""
    text = io.StringIO()
    width = len(HOSTILE)
    rows = [[name, *((i * j + i) % 11 for j in range(width))] for i, name in enumerate(HOSTILE)]
    csv.writer(text).writerows([["name", *HOSTILE], *rows])
    lab = uploaded(client, text.getvalue(), HOSTILE[1] + HOSTILE[4], k=2)
    columns = [column["name"] for column in lab.get("/space")["table"]["columns"]]
    lab.patch(columns=columns[1:])
    return lab


def download(lab, name):
    answer = lab.client.get(f"{lab.path}/{name}")
    assert answer.status_code == 200, answer.text[:500]
    return answer.content


def rows_of(lab, name="export.csv"):
    return list(csv.reader(io.StringIO(download(lab, name).decode("utf-8-sig"), newline="")))
