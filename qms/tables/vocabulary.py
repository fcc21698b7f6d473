"""What channel names mean, in the main languages of Europe and East Asia.

Each list holds patterns that may match anywhere in a name; `<` and `>` stand for the start and end of a word, and
`~` for an optional space. Letter case, accents and character width make no difference.
"""

import re
import unicodedata
from functools import lru_cache


def _fold(words: str) -> str:
    letters = unicodedata.normalize("NFKD", words).casefold().replace("ł", "l").replace("ı", "i")
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))


def _words(patterns: str) -> re.Pattern[str]:
    expression = "|".join(_fold(patterns).split())
    return re.compile(expression.replace("<", "(?<![a-zа-я])").replace(">", "(?![a-zа-я])").replace("~", " ?"))


DISPLACEMENT = _words("""
    displ <disp> <dsp> <defl <deform <def> extension elongation stroke travel <lvdt
    weg> verschiebung verformung auslenkung längenänderung <hub> déplacement <course> allongement
    desplaz <carrera alargamiento spostament <corsa> allungamento deslocamento alongamento deplasare
    verplaatsing förskjutning forskyvning forskydning siirtymä przemieszcz wydłużenie ugięcie <posun <dráha
    elmozdulás <pomak <pomik deplasman yer~değiş <uzama перемещ переміщ смещени деформац удлинени <ход> μετατόπισ
    位移 变形 變形 行程 伸长 変位 変形 ストローク 伸び たわみ 변위 변형량 스트로크
""")
# A machine's own position, which stands in where no channel is called a displacement.
POSITION = _words("""
    position <pos> crosshead <traverse posición posizione posição <positie położenie <poloha <konum положени траверс
    位置 위치
""")
FORCE = _words("""
    force <load> <load~cell <f[xyzhv]> kraft <last> (?:auf|quer|vertikal|horizontal|axial|normal)last belastung
    <charge> <effort fuerza <carga <forza <carico <força <forţă kracht belasting <voima <kuorma <siła> obciążenie
    zatížení <erő> terhelés kuvvet <yük> <сила> усили зусилля нагрузк навантаж δύναμη φορτίο
    (?:^|[^应應応])力 荷载 载荷 荷載 載荷 负荷 負荷 荷重 하중 힘 전단력 수평력 수직력 축력
""")
TIME = _words("""
    time <elapsed zeit <temps> tiempo <tempo> <timp> tijd <tid> <aika> <czas <čas> <idő> <zaman <süre время <час> χρόνος
    时间 時間 时刻 時刻 시간
""")
HORIZONTAL = _words("""
    <hori?z?> horizont shear <lateral <lat> <f?h> schub <scher <quer cisaill cortante <corte> cizall orizzont <taglio
    cisalh orizont horisont <vaaka poziom ścina vodorovn <smyk vízszint <yatay <kesme горизонт сдвиг οριζόντ διάτμησ
    水平 剪 せん断 横向 橫向 侧向 수평 전단
""")
VERTICAL = _words("""
    <vert> verti[ck] axial assial <normal <compres <f?[vz]> <druck auflast senkrecht <pysty pionow osiow svisl függőleg
    <düşey <dikey eksenel вертикал осев сжат κατακόρυφ αξονικ
    竖 豎 垂直 轴 軸 压缩 壓縮 压力 壓力 鉛直 圧縮 수직 연직 압축 축력 축하중 축방향
""")
# What the rig was told to do, or a figure worked out from a channel.
NOT_MEASURED = _words("""
    command <cmd> set~point <set> target demand <ref> reference desired error <limit <max <min> minim <peak valley
    <soll fehler consigne consigna <comando <mando> riferimento referencia <zadan <hedef задан уставк
    指令 命令 目标 目標 设定 設定 给定 误差 誤差 最大 最小 峰值 명령 지령 목표 설정 최대 최소
""")
# A second view of another channel, or a clock that starts again within the test.
DERIVED = _words("tensile flexur <cycle <step> segment")
# These speak against a channel only where it has no unit to go by.
OTHER_QUANTITY = _words("""
    <rate> speed veloc accel stress strain stiffness energy <count <cycle <step> <per> geschwindigkeit spannung
    速度 速率 刚度 剛性 应变 ひずみ 속도
""")
SUMMARY = _words("""
    ^max ^min ^mean ^average ^avg ^total ^sum ^std ^mittel ^moyenne ^media ^promedio ^итог ^средн
    ^最大 ^最小 ^平均 ^合计 ^合計 ^최대 ^최소 ^평균
""")


@lru_cache(maxsize=4096)
def _searchable(name: str) -> str:
    return re.sub(r"[\W_]+", " ", _fold(re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", name)))


def says(name: str, words: re.Pattern[str]) -> bool:
    return bool(words.search(_searchable(name)))


@lru_cache(maxsize=4096)
def quantities_named(name: str) -> frozenset[str]:
    """
    >>> [sorted(quantities_named(name)) for name in ("Standardweg", "試験力", "剪应力", "Laufzeit")]
    [['displacement'], ['force'], [], ['time']]
    """
    meanings = ((DISPLACEMENT, "displacement"), (POSITION, "displacement"), (FORCE, "force"), (TIME, "time"))
    return frozenset(quantity for words, quantity in meanings if says(name, words))


def direction_named(name: str) -> str:
    """One of "horizontal" and "vertical", or "" for a name that says neither or both."""
    horizontal, vertical = says(name, HORIZONTAL), says(name, VERTICAL)
    return "" if horizontal == vertical else "horizontal" if horizontal else "vertical"
