from qms.core.api.routes import Route
from qms.laboratory.api.double_shear import ProjectDoubleShear
from qms.laboratory.api.rig_files import RigProfiles, StagedFiles
from qms.laboratory.api.routine_tests import RoutineTests

ROUTES = [
    Route("routine-tests", RoutineTests),
    Route("rig-profiles", RigProfiles),
    Route("projects", ProjectDoubleShear, "project-pairs"),
    Route("rig-files", StagedFiles, "rig-files"),
]
