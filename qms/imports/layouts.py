"""The columns of each kind of import. This needs no Django."""

from collections.abc import Iterable, Iterator

from calcs.inspection import ALL_READINGS, Reading
from calcs.materials import BATCH_VALUES
from calcs.routine import PROPERTIES
from calcs.text import gettext_noop
from qms.tables.fields import Field, Holds

_CHINESE = {
    "diameters_mm": "直径",
    "lengths_mm": "长度",
    "widths_mm": "宽度",
    "heights_mm": "高度",
    "offsets_mm": "水平偏移",
    "flange_diameters_mm": "连接板直径",
    "flange_sides_mm": "连接板边长",
    "flange_thicknesses_mm": "连接板厚度",
    "bolt_position_errors_mm": "螺栓孔位置偏差",
    "tensile_strength_mpa": "拉伸强度",
    "elongation_percent": "扯断伸长率",
    "hardness_irhd": "硬度",
    "compression_set_percent": "压缩永久变形",
    "peel_strength_n_per_mm": "剥离强度",
    "bond_failure": "黏合面破坏",
    "tear_resistance_kn_per_m": "撕裂强度",
    "tensile_change_percent": "老化后拉伸强度变化率",
    "elongation_change_percent": "老化后扯断伸长率变化率",
    "hardness_change_irhd": "老化后硬度变化",
    "ozone_cracks": "臭氧试验后龟裂",
    "kv_kn_per_mm": "竖向压缩刚度",
    "kh_kn_per_mm": "水平等效刚度",
    "heq": "等效阻尼比",
    "kd_kn_per_mm": "屈服后刚度",
    "qd_kn": "屈服力",
    "k2_kn_per_mm": "第二分支刚度",
    "ramp_kn_per_mm": "斜坡加载刚度",
}
TEST_KINDS = {"compression": "压缩", "shear": "剪切", "ramp": "斜坡加载"}

_SEVERAL = gettext_noop("Put ; between several.")
_SERIAL = Field(
    "serial",
    "Serial",
    "序列号",
    Holds.CODE,
    is_required=True,
    also=("Serial number", "Serial no", "支座编号", "产品编号"),
)
_TESTED_ON = Field("tested_on", "Tested on", "试验日期", Holds.DAY, is_required=True, also=("Test date",))
_TEMPERATURE = Field("temperature_c", "Temperature", "温度", unit="°C", is_required=True)


def _readings(group: str, readings: Iterable[Reading]) -> Iterator[Field]:
    """A reading with several values has a column for each, whose key ends with its place."""
    for reading in readings:
        holds = Holds.YES_NO if reading.type == "boolean" else Holds.NUMBER
        key, chinese = f"{group}.{reading.name}", _CHINESE[reading.name]
        if reading.count == 1:
            yield Field(key, reading.label, chinese, holds, reading.unit)
        for place in range(1, reading.count + 1) if reading.count > 1 else ():
            yield Field(f"{key}#{place}", f"{reading.label} {place}", f"{chinese} {place}", holds, reading.unit)


ORDERS = (
    Field("project", "Project", "工程", Holds.CODE, is_required=True, also=("Project code", "项目", "项目编号")),
    Field("number", "Order number", "订单号", Holds.CODE, is_required=True, also=("Order", "订单编号")),
    Field(
        *("specification", "Design", "规格", Holds.CODE),
        is_required=True,
        help=gettext_noop("Its code. Add the revision, as in LRB-700 r2, if the project has several."),
        also=("型号", "设计型号"),
    ),
    Field("quantity", "Quantity", "数量", Holds.COUNT, is_required=True),
    Field(
        *("serials", "Serials", "序列号", Holds.NEW_CODES),
        help=gettext_noop("To issue now. Put ; between several, or give a range such as H.001~H.050."),
        also=("Serial", "支座编号"),
    ),
    Field("due_on", "Delivery due", "交货日期", Holds.DAY),
    Field("external_id", "ERP id", "ERP编号", Holds.TEXT),
)
MADE = (
    _SERIAL,
    Field("cured_at", "Curing ended", "硫化结束时间", Holds.MOMENT, is_required=True),
    Field("mould", "Mould", "模具", Holds.CODE, also=("Mold",)),
    Field("inner_batches", "Inner rubber batch", "内部橡胶批号", Holds.CODES, is_required=True, help=_SEVERAL),
    Field("cover_batches", "Cover rubber batch", "保护层橡胶批号", Holds.CODES, is_required=True, help=_SEVERAL),
    Field("shim_heats", "Shim heat", "内部钢板炉批号", Holds.CODES, is_required=True, help=_SEVERAL),
    Field("flange_heats", "Flange heat", "连接板炉批号", Holds.CODES, help=gettext_noop("If the design has flanges.")),
)
BATCH_TESTS = (
    Field("compound", "Compound", "胶料", Holds.CODE, is_required=True),
    Field("number", "Batch number", "批号", Holds.CODE, is_required=True, also=("Batch",)),
    Field("supplier", "Supplier", "供应商", Holds.TEXT, help=gettext_noop("Leave empty if mixed here.")),
    Field(
        "mixed_on", "Mixed on", "混炼日期", Holds.DAY, help=gettext_noop("Needed for a batch that is not logged yet.")
    ),
    _TESTED_ON,
    Field(
        *("instruments", "Testing machines", "试验设备", Holds.CODES),
        help=gettext_noop("Their codes, with ; between them. Needed unless a report is attached."),
    ),
    *_readings("values", BATCH_VALUES),
)
DIMENSIONS = (
    _SERIAL,
    Field("measured_at", "Measured at", "测量时间", Holds.MOMENT, is_required=True, also=("Measured",)),
    _TEMPERATURE,
    Field("instruments", "Gauges", "量具", Holds.CODES, is_required=True, help=_SEVERAL, also=("Gauge",)),
    *_readings("readings", ALL_READINGS["dimensions"]),
)
TESTS = (
    _SERIAL,
    Field("kind", "Test", "试验类型", Holds.CODE, is_required=True, help=gettext_noop("Compression, shear or ramp.")),
    _TESTED_ON,
    Field("laboratory", "Laboratory", "检测机构", Holds.TEXT, is_required=True),
    _TEMPERATURE,
    Field("axial_force_kn", "Axial load", "压力", unit="kN", also=("竖向荷载",)),
    Field("frequency_hz", "Frequency", "加载频率", unit="Hz"),
    Field("scragged", "Scragged", "已预剪切", Holds.YES_NO),
    Field("damaged", "Damaged", "是否损坏", Holds.YES_NO, is_required=True),
    Field("residual_offset_mm", "Residual offset", "残余变形", unit="mm"),
    Field("values.amplitude_mm", "Displacement reached", "剪切位移", unit="mm"),
    *(
        Field(f"values.{key}", each.label, _CHINESE[key], unit=each.unit, also=(each.symbol,))
        for key, each in PROPERTIES.items()
    ),
    Field("note", "Note", "备注", Holds.TEXT),
)
