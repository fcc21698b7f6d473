from qms.laboratory.pages import double_shear, drops, profiles, reading, recording, results

urlpatterns = [
    route for module in (double_shear, drops, profiles, reading, recording, results) for route in module.urlpatterns
]
