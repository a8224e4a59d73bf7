"""What a teacher can ask of the room. Adding an activity takes a module and a line in the table."""

from app.classroom.activities.base import Activity
from app.classroom.activities.points import Points
from app.classroom.activities.predict import Predict
from app.classroom.activities.restarts import Restarts

ACTIVITIES: dict[str, Activity] = {"points": Points(), "predict": Predict(), "restarts": Restarts()}
