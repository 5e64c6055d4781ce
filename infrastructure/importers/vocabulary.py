"""The words that task lists use, in the main manufacturing languages.

Words are compared folded, so case, accents and punctuation do not matter here.
`_` joins the words of a phrase.
"""

import re
import unicodedata

from ...domain.model.task import Side

_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_PLAIN = str.maketrans("ıłđø", "ildo")


def fold(text: str) -> str:
    """`İşlem_SüresiSn.` → `islem suresi sn`."""
    text = _HUMP.sub(" ", text)
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text).casefold().translate(_PLAIN)
        unmarked = "".join(c for c in letters if not unicodedata.category(c).startswith("M"))
        text = unicodedata.normalize("NFC", unmarked)
    return " ".join(re.findall(r"[^\W_]+|#", text.lower()))


def _words(text: str) -> frozenset[str]:
    return frozenset(map(fold, text.split()))


# A header made up of these alone, in any order and with or without spaces, names a column.
BUILDING_BLOCKS = {
    "task": _words("""
        task operation op oper element elemental activity work job process step node
        aufgabe vorgang arbeit gang schritt tätigkeit ag avo afo prozess taak handeling bewerking
        tâche activité étape tarea actividad operación elemento trabajo tarefa atividade operação
        operazione attività compito fase lavorazione operație operațiune sarcină activitate
        zadanie zadania operacja operacji czynność czynności operace úkol činnost művelet feladat
        iş işlem eleman elemanı öğesi görev operasyon faaliyet kerja elemen tugas operasi kegiatan
        công_việc công_đoạn операция операции задача задачи работа работы элемент งาน ขั้นตอน
        작업 요소 공정 단위 作業 要素 工程 タスク 作业 工序 任务 任務 工步 操作 元素"""),
    "id": _words("""
        id identifier code key ref wbs kennung código codice kod kodu kode kód mã код รหัส
        코드 コード 编码 編碼 代码 代号 记号 記号 기호"""),
    "number": _words("""
        # no nr n num number nummer numéro número nro nbr numara numarası nomor číslo szám
        номер 번호 番号 编号 編號 号"""),
    "sequence": _words("""
        seq sequence order index row sr sl sno serial item lfd reihenfolge folge ordre orden
        secuencia ordem sıra lp stt sorszám пп ลำดับ 순번 순서 順番 順序 序号 序號"""),
    "name": _words("""
        name title label short bezeichnung benennung kurztext naam nom libellé désignation intitulé
        nombre denominación nome nazwa název név megnevezés denumire ad adı isim nama tên
        название наименование ชื่อ 명 명칭 이름 名 名称 名稱 名前"""),
    "description": _words("""
        description desc descr detail instruction long beschreibung langtext inhalt anweisung
        omschrijving descripción descrição descrizione descriere opis popis leírás açıklama
        açıklaması tanım tanımı deskripsi uraian mô_tả описание содержание รายละเอียด
        내용 설명 内容 內容 説明 说明 說明 描述"""),
    "side": _words("""
        side direction lr lre lreb seite zijde côté lado lato latura strona strana oldal taraf
        tarafı yön yönü sisi сторона ด้าน 방향 좌우 측면 側 左右 方向 方位 侧 边"""),
    "station": _words("""
        station workstation workplace ws stn arbeitsplatz werkplek poste estación puesto estação
        posto stazione postazione stație stanowisko stacja stanice pracoviště állomás istasyon
        istasyonu stasiun trạm станция пост рабочее_место สถานี 작업장 스테이션 ステーション
        工位 工作站 工站"""),
    "position": _words("position pos posición posição posizione pozycja pozisyon konum 위치 位置"),
    "parts": _words("""
        part bom component material teil teile bauteil bauteile onderdeel pièce composant
        pieza stückliste componente peça pezzo część części díl alkatrész parça malzeme
        komponen деталь детали 부품 자재 部品 零件 物料"""),
    "stock-number": _words("""
        stock sku pn article artikel sachnummer référence referencia stok артикул
        품번 品番 料号"""),
    "quantity": _words("""
        quantity qty count pcs menge anzahl stück aantal quantité qté cantidad quantidade qtd
        quantità ilość množství mennyiség adet miktar jumlah количество 수량 数量 數量 個数"""),
    "unit": _words("""
        unit uom einheit eenheid unité unidad unidade unità jednostka jednotka birim birimi satuan
        единица 単位 单位"""),
    "": _words("""
        s of the de del da do di du d la l current today assigned home existing actual assembly line
        mounting used required in for at aktuell aktuelle ist montage actuel mevcut
        현재 現在
        当前"""),
}  # fmt: skip

# A header that holds one of these anywhere names the column. `*` allows more letters there.
PREDECESSORS = """
    predec* preced*_by precedence* precedent* preceding pred preds prec prereq* pre_req*
    depends dependenc* requires follows must_follow comes_after done_after vorgäng*
    vorgaeng* vorrang* voorgang* föregå* forgæng* edeltä* antécéd* antérior* antérieur* anterior*
    antecess* précédent* precedenc* precedenz* poprzed* předch* *előz* öncül* öncel* önceki
    pendahulu* mendahului trước предш* предыд* попередн* ก่อนหน้า 선행 先行 前工程 前作業 紧前 緊前
    前置 前序"""
SUCCESSORS = """
    succ* precedes follower* followed_by dependents comes_before done_before
    nachfolg* opvolg* efterfölj* suivant* sucesor* sucessor* siguiente* następ* násled* ardıl*
    sonraki послед* следующ* 후행 후속 後続 後工程 紧后 緊後 后续 后置"""
# These name it only alone, or beside a word for a task: `Next operation`, but not `Next review`.
NEIGHBOURS = {
    **dict.fromkeys(["previous", "prev", "prior"], "predecessors"),
    **dict.fromkeys(["next", "following"], "successors"),
}
# These leave the direction open.
LINKED = "preced* follow parent* children"
EITHER_WAY = "after before nach vor après avant después antes link links relation*"
TIME = """
    *time times duration* dur sam smv *zeit zeiten *dauer *tijd duur temps durée tiempo*
    duración tempo tempi duração durata timp czas čas doba *idő tid aika süre süresi zaman
    zamanı waktu durasi thời_gian время длительность продолжительность трудоемкость เวลา 시간
    공수 時間 工数 时间 工时 工時 时长"""
TIME_ALONE = _words("t ct c_t standard average avg mean")
NOT_TIME = """
    start* end finish* begin* stamp timestamp date* deviation dev stdev sd sigma variance
    idle wait* slack cumul* accum* cum earliest latest available downtime overtime unit
    units zone *abweichung σ beginn ende *einheit écart desviación acumulado sapma sapması
    편차 시작 종료 누적 偏差 開始 終了 开始 结束 累计"""
LINE_TIME = "cycle* takt* ct tt station ciclo zyklus* çevrim cyklu 사이클 택트 サイクル タクト 节拍"
NOT_LISTS = "number_of no_of count # anzahl total level rank type lag station"

# What else a header may mention, in the same notation.
TOPICS = {
    "frequency": """
        freq* frq occur* repeti* repeat* reps no_of_times number_of_times times_per times_done
        cycles_per pieces_per pcs_per nombre_de_fois
        how_often how_many_times multiplier *häufigkeit haeufigkeit wiederhol* fréq* frecuencia
        veces vezes ripetizioni częstot* krotność četnost gyakoriság frekans* sıklık tekrar*
        frekuensi tần_suất частота повтор* ความถี่ 빈도 횟수 頻度 回数 频次 频率 次数 次數""",
    "interval": "every 1_in one_in 1_n interval* alle cada tous_les",
    "rating": """
        rating* pace performance leistungsgrad lg allure ritmo valoración calificación avaliação
        tempo_faktörü performans penyesuaian темп 레이팅 レイティング レーティング 评比 評比""",
    "activity": "activity activité actividad atividade attività",
    "allowance": """
        allow* pfd pf_d fatigue verteilzeit* *zuschlag majoration* suplemento* tolerancia* holgura
        maggiorazione toeslag kelonggaran tolerans* 여유 余裕 宽放 寬放""",
    "observed": """
        observ* obs measured raw stopwatch average avg mean gemessen* istzeit ist mittel* mesuré*
        relevé* chrono* moyen* medido cronometr* promedio medio média ölçülen gözlem* ortalama
        관측 측정 평균 観測 実測 平均 观测 实测""",
    "normal": "normal* basic grundzeit base 정미 正味 正常",
    "final": """
        standard std sam smv allowed vorgabe* estándar padrão standart* baku alloué
        표준 標準 标准""",
    "total": "total* sum gesamt* summe toplam razem celkem итого 합계 合計 合计 总",
    "each": "each per_piece per_occurrence single unit_time einzel* je unitaire unitario",
    "reading": """
        lap laps obs observ* reading* cycle* trial* run sample* measure* take round try timing* rep
        messung* aufnahme* zyklus runde durchlauf beobachtung* mesure* relevé* essai lectura* toma*
        ciclo medición medida medição muestra leitura amostra prova misura* rilevazione pomiar*
        měření meting* ölçüm* gözlem* pengamatan siklus lần замер* цикл 회 차 측정 回 次 測定
        测定 测量 观测""",
    "machine": """
        machine* mach auto automatic* m_c maschine* automat* máquina macchina maszyn* stroj*
        makine mesin машин* 기계 자동 설비 機械 自動 机器 机动 自动 设备""",
    "value-adding": """
        va value* adds_value wertschöpf* valeur valor valore katma_değer*
        부가가치 付加価値 正味 增值""",
    "necessary": """
        nnva nvan bnva bva enva rnva sva necessary essential required incidental semi notwendig*
        nécessaire* necesari* necessári* gerekli 부수 付随 必要""",
    "waste": """
        nva non_value* no_value not_value waste* muda verschwendung nicht_wertschöpf* gaspillage*
        non_valeur sans_valeur desperd* sin_valor no_agrega* spreco israf 낭비 비부가 ムダ 無駄 浪费
        非增值 不增值""",
    "labour": """
        manu* man hand* work operator labor labour walk* move* transport* pick* load* unload* weg*
        geh* lauf* marche* déplacement* caminar caminata desplazamiento* deslocamento yürüme
        ручн* 수작업 보행 手作業 手作业 歩行 手动 步行""",
    "walking": "walk* gehen laufen marche caminar caminata yürüme 보행 歩行 步行",
    "summary": "summary sammelvorgang récapitulative resumen",
    "waiting": "wait* idle warte* attente espera attesa bekleme 대기 手待 等待",
    "station": """
        station* workstation* ws st stn bench* operator* worker* op cell zone post* puesto* posto
        estac* *platz werker mitarbeiter ma opérateur* operario* operador* operatore stazione
        stanowisko istasyon* stasiun пост 공정 작업자 工程 工位 工站 作業者""",
    "model": """
        model* variant* version* product produkt* type typ tipo produit producto produto wariant
        модель 모델 차종 機種 モデル 型号 车型 机型""",
    "demand": """
        demand* share* mix volume* units quantity qty bedarf anteil* stückzahl* menge nachfrage
        proporción participación talep спрос 수요 비율 需要 比率 需求 比例""",
    "edition": """
        old new before after current future propos* actual* target* plan* previous last revis* rev
        improv* week* wk kw month year 20* shift min max minimum maximum best worst optimist*
        pessimist* likely
        estimat* left right setup change* copy sheet* line mon tue alt neu soll vorher nachher
        ancien* nouve* avant après antes después mevcut yeni 改善 개선""",
    "weighted": "weight* gewicht* pondér* ponderad* ağırlıklı 가중 加重 加权",
    "take rate": """
        take_rate* takerate option_rate* option_share usage_rate* fitment* install*_rate*
        penetration probability of_units einbaurate verbaurate *baurate taux_de_monte
        장착률 装着率 选装率""",
    "spread": """
        spread sd s_d stdev* stddev* st_dev std_dev* standard_dev* sigma σ varianc* varianz* cv
        coefficient_of_variation standardabw* streuung écart_type desviación desvio deviazione
        odchylenie sapma* 표준편차 標準偏差 标准差""",
    "variance": "varianc* varianz*",
    "variation": "cv variation",
    "needs": """
        equipment* machine* m_c tool* skill* resource* needs fixture* jig* qualification*
        betriebsmittel maschine* werkzeug* vorrichtung qualifikation équipement* outil* compétence*
        equipo* máquina* herramienta* ferramenta* equipamento* attrezz* macchina maszyna narzędzi*
        makine* ekipman* mesin alat оборудование инструмент* 설비 공구 設備 工具 设备 技能""",
    "level": "level* lvl ebene niveau nivel livello poziom seviye уровень 수준 レベル 级别 层级",
    "outline": "outline gliederung* hiérarchi* hierarch* esquema struttura アウトライン 大纲",
}

BEFORE = _words("from source tail before first i von vor de desde origen avant от")
AFTER = _words("to target head after then second j nach zu à vers a hasta destino après до")

SIDES: dict[Side, frozenset[str]] = {
    "L": _words("""
        L G I left lh ls links li linke gauche izquierda izquierdo izq esquerda esquerdo sinistra
        sinistro sx stânga lewa lewy levá vlevo bal sol kiri trái левая слева лево л ซ้าย
        좌 좌측 왼쪽 左 左側 左侧 左边"""),
    "R": _words("""
        R D right rh rs rechts re rechte droite droit derecha derecho der direita direito destra
        destro dx dreapta prawa prawy pravá vpravo jobb sağ kanan phải правая справа право п ขวา
        우 우측 오른쪽 右 右側 右侧 右边"""),
    "E": _words("""
        E either any l_or_r left_or_right egal beliebig indifférent cualquiera indistinto
        indiferente qualquer qualsiasi indifferente dowolna libovolná herhangi farketmez fark_etmez
        bebas любая 무관 どちらでも 任意"""),
    "B": _words("""
        B both beide beidseitig les_deux deux ambos ambas entrambi ambele obie obě mindkét her_iki
        her_ikisi ikisi keduanya обе 양쪽 양측 両側 両方 两侧 双侧 两边 双边"""),
}  # fmt: skip

NONE = _words("""
    none no nil null na n_a nan nothing keine kein keiner ohne geen aucun aucune néant ninguno
    ninguna nenhum nenhuma nessuno nessuna brak žádný nincs yok tidak_ada không нет ไม่มี 없음 なし
    無し 無 无 k_a""")
YES = _words("y yes true ja oui sí sim evet да 예 はい 是")
NO = _words("n no false nein non não hayır нет 아니오 いいえ 否")
ALL = _words("all all_models any both common alle tous todos tutti hepsi все 공통 共通 全部 通用")
BY_HAND = _words("manual manuell manuel hand by_hand hands")
OF_DEMAND = _words("""
    per pro par por a of de in day daily tag jour día shift schicht week weekly month year annual
    production planned sales pcs""")
NO_TASK = _words("start begin end finish ende fin inicio")
"""In a list of tasks, the ends of the network."""
AND = "and und en et y e ve dan oraz и 및 と 和"
THROUGH = "to thru through bis à"

TOTAL = _words("""
    total totals sum subtotal sub_total summe gesamt gesamtzeit gesamtsumme zwischensumme insgesamt
    totaal somme sous_total suma soma totale razem celkem összesen toplam jumlah tổng итого всего
    summa yhteensä сумма รวม 합계 총계 소계 계 合計 小計 計 合计 总计 小计 總計""")
OF_TOTAL = _words("grand overall general genel ara of all content cộng")
SUMMARY = _words("""
    takt takt_time cycle_time taktzeit zykluszeit average mean max maximum min minimum efficiency
    demand available_time bottleneck durchschnitt mittelwert moyenne promedio média ortalama 평균
    平均""")

UNITS = {
    "s": _words("""
        s sec secs second seconds sek sekunde sekunden seconde secondes seg segundo segundos secondi
        sekundy mp sn saniye detik dtk giây с сек секунды วินาที 초 秒"""),
    "min": _words("""
        m min mins minute minutes minuten minuto minutos minuti minuty mn dk dak dakika menit perc
        phút мин минуты นาที 분 分 分钟 分鐘"""),
    "h": _words("""
        h hr hrs hour hours stunde stunden heure heures hora horas ore godz hod saat jam giờ ч час
        часы 小时"""),
    "TMU": _words("tmu tmus"),
    "ms": _words("ms msec millis millisecond milliseconds millisekunden мс 毫秒"),
    "cmin": _words("cmin cmn hm centiminute centiminutes"),
    "dmh": _words("dmh"),
}  # fmt: skip
HUNDREDTHS = "100th* hundredth* hundertstel* centième* centésim* centesim*"


def anywhere(words: str) -> re.Pattern[str]:
    """A pattern that finds any of the words in a folded header."""
    patterns = []
    for word in words.split():
        pattern = r"\w*".join(re.escape(fold(f"0{piece}0")[1:-1]) for piece in word.split("*"))
        unspaced_script = ord(word[-1]) >= 0x0E00 and not "\u1e00" <= word[-1] <= "\u1eff"
        patterns.append(pattern if unspaced_script else rf"\b{pattern}(?![^\W\d])")
    return re.compile("|".join(patterns))
