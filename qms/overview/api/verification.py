from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from qms.audit.api import AUDITORS
from qms.audit.verification import Report, verify_chain
from qms.core.api.fields import Boolean, Text
from qms.core.api.inputs import Input
from qms.core.api.operations import reads
from qms.core.api.outputs import Output, texts
from qms.core.api.views import View
from qms.files.services import damaged_files


class WhatToVerify(Input):
    printed_head = Text(default="", max_length=64, help_text=_("A hash from a certificate, to look for."))
    files = Boolean(default=False, help_text=_("Read every stored file too, which can take minutes."))


class ChainReportSerializer(Output):
    is_intact = serializers.SerializerMethodField()
    events = serializers.IntegerField()
    records = serializers.IntegerField()
    head = serializers.CharField()
    faults = texts()

    def get_is_intact(self, report: Report) -> bool:
        return not report.faults


class ChainVerification(View):
    @reads(AUDITORS, ChainReportSerializer, query=WhatToVerify, detail=False)
    def verify(self, printed_head: str, files: bool) -> Report:
        """Check every link of the chain, and every row of evidence against it."""
        report = verify_chain(printed_head=printed_head)
        report.faults += damaged_files() if files else ()
        return report
