package labels

import (
	"strings"
	"sync"

	"solidgait/core/trial"
)

// piece is a word, an abbreviation or a number within a label.
type piece struct {
	text     string
	side     trial.Side
	site     Site
	aspect   Aspect
	orAspect Aspect // what a letter means if another piece gives the side
	number   int

	romance   bool // French, Spanish or Italian
	shortened bool
}

// leastPrefix is the length of the shortest abbreviation that need not be listed.
const leastPrefix = 3

// words lists what is known. After "|" come French, Spanish and Italian. Any
// start of a word stands for it too, unless it is itself listed or also starts
// a word of another meaning.
var words = []struct {
	means piece
	list  string
}{
	{piece{side: trial.Left}, "left lt lft links linke linker linkes li | gauche gch izquierda izquierdo izda izdo iz sinistra sinistro sx sn g"},
	{piece{side: trial.Right}, "right rt rechts rechte rechter rechtes re | droite droit dr dt derecha derecho dcha dcho destra destro dx"},
	{piece{side: trial.Left, orAspect: Lateral}, "l"},
	{piece{side: trial.Right, orAspect: Back}, "r"},
	{piece{side: trial.Right, orAspect: Lower}, "d"},
	{piece{side: trial.Left, orAspect: Medial}, "i"},
	{piece{side: trial.Left, orAspect: Upper}, "s"},

	{piece{aspect: Lateral}, "lateral lateralis laterale lat la outer outside out external aussen aeusserer ausserer externe externo externa esterno esterna e"},
	{piece{aspect: Medial}, "medial medialis mediale med inner inside in internal innen innerer interne interno interna m"},
	{piece{aspect: Front}, "front anterior anteriore anterieur anterieure ant vorne vorn vorderer avant delante davanti a f"},
	{piece{aspect: Back}, "back rear posterior posteriore posterieur posterieure post hinten hinterer arriere detras dietro b"},
	{piece{aspect: Upper}, "upper up top superior superiore superieur superieure sup proximal proximale prossimale pro high oben haut arriba alto p u"},
	{piece{aspect: Lower}, "lower low bottom inferior inferiore inferieur inferieure distal distale unten abajo basso"},
	{piece{aspect: Middle}, "middle mid mitte milieu"},
	{piece{aspect: Base}, "base basis"},
	{piece{aspect: Tip}, "tip big spitze pointe"},
	{piece{aspect: Wand}, "wand stick stab tige baguette varilla bacchetta"},
	{piece{aspect: Computed}, "jc centre center centro zentrum mittelpunkt virtual virtuel virtuale virtuell ground floor offset origin projected proj " +
		"score sara com cop axis"},
	{piece{}, "marker mkr mk cluster plate skin of de du del della di the great greater grand gran grande grosser major mayor " +
		"line joint jnt jntln gelenk apex c"},
	{piece{number: 1}, "first premier primero primo"},
	{piece{number: 2}, "second deuxieme segundo secondo"},
	{piece{number: 5}, "fifth cinquieme quinto"},

	{piece{site: ASIS}, "asis asi ias fwt | eias sias"},
	{piece{site: PSIS}, "psis psi ips bwt | eips sips"},
	{piece{site: Sacrum}, "sacrum sacral sacr sac vsac vsacral kreuzbein sakrum sacro"},
	{piece{site: Pelvis}, "pelvis pelvic pel pv waist iliac iliaca ilium becken | bassin iliaque bacino pelvi"},
	{piece{site: Crest}, "crest ic icr ilcr beckenkamm | crete cresta"},
	{piece{site: Hip}, "hip hufte huefte | hanche cadera anca"},
	{piece{site: Trochanter}, "trochanter trocanter trocantere tro troc trc gt gtr gtro gtroc gtroch ftc rollhugel"},
	{piece{site: Thigh}, "thigh thi th thg femur femoral femoralis fem oberschenkel os | cuisse muslo coscia femore femorale"},
	{piece{site: Patella}, "patella suprapatellar suppat kniescheibe | rotule rotula"},
	{piece{site: Knee}, "knee kne kn knie epicondyle epicondylus epi epic ep condyle condylus con kondylus epikondylus fe fc | " +
		"genou rodilla ginocchio epicondilo condilo"},
	{piece{site: Knee, aspect: Lateral}, "le fle lek"},
	{piece{site: Knee, aspect: Medial}, "me fme mek"},
	{piece{site: Leg}, "leg bein | jambe pierna gamba"},
	{piece{site: Shank}, "shank sha shk sh sk shin shn tibia tibial tibialis tib ti tb calf crus unterschenkel us schienbein wade | " +
		"tibiale mollet espinilla pantorrilla stinco polpaccio"},
	{piece{site: ShankLandmark}, "tuberosity tuberositas tub tt ttc tta att hf hfb fh fax fibulakopf fibulakoepfchen | tuberosite tuberosidad tuberosita"},
	{piece{site: Shank, aspect: Lateral | Upper}, "fibula fibular wadenbein | perone"},
	{piece{site: Ankle}, "ankle ank malleolus malleoli mal mall ma knochel knoechel sprunggelenk fussgelenk osg | " +
		"cheville malleole tobillo maleolo caviglia malleolo"},
	{piece{site: Ankle, aspect: Lateral}, "lm lma fal"},
	{piece{site: Ankle, aspect: Medial}, "mm tam sph"},
	{piece{site: Heel}, "heel hee hel calcaneus calcaneum cal calc ca fcc ferse fersenbein kalkaneus | talon tallone calcaneo calcagno"},
	{piece{site: Toe}, "toe toes to forefoot zehe zeh zehen vorfuss | orteil avantpied dedo antepie punta dito avampiede"},
	{piece{site: Metatarsal}, "metatarsal metatarsus metatarsale met meta mt mth mtp mtpj mh mfh fm mtk mittelfuss | metatarse metatarsien metatarso metatarsiano"},
	{piece{site: Metatarsal, number: 1}, "fmh imh"},
	{piece{site: Metatarsal, number: 2}, "smh iit"},
	{piece{site: Metatarsal, number: 5}, "vmh vm"},
	{piece{site: Hallux}, "hallux hlx grosszehe | alluce"},
	{piece{site: Foot}, "foot foo ft fuss dorsum instep shoe | pied pie piede"},
	{piece{site: FootLandmark}, "midfoot navicular cuboid cuneiform sustentaculum stl peroneal cpg pca fmb smb vmb"},
	{piece{site: Device}, "kax kd"},

	{piece{site: Head}, "head spine spina kopf | tete epine cabeza espina testa"},
	{piece{site: UpperBody}, "shoulder sho acromion acromium ac scapula clavicle clav sternum strn xiphoid thorax trunk torso chest neck " +
		"cervical thoracic lumbar bak bac arm uarm upa humerus humeral biceps triceps elbow elb forearm farm frm fra radius radial ulna " +
		"wrist wr wra wrb hand finger fin thumb temple ear fhd bhd " +
		"schulter ellbogen ellenbogen oberarm unterarm handgelenk brust rumpf | " +
		"epaule coude bras poignet main hombro codo brazo muneca mano spalla gomito braccio polso"},
}

// vocabulary holds every word and abbreviation.
var vocabulary = sync.OnceValue(func() map[string]piece {
	known, starts, ambiguous := map[string]piece{}, map[string]piece{}, map[string]bool{}
	for _, entry := range words {
		p := entry.means
		for word := range strings.FieldsSeq(entry.list) {
			if word == "|" {
				p.romance = true
				continue
			}
			p.text = word
			known[word] = p
			for n := leastPrefix; n < len(word); n++ {
				short := p
				short.text, short.shortened = word[:n], true
				if other, ok := starts[short.text]; !ok {
					starts[short.text] = short
				} else if other.side != p.side || other.site != p.site || other.aspect != p.aspect {
					ambiguous[short.text] = true
				}
			}
		}
	}
	for text, p := range starts {
		if _, listed := known[text]; !listed && !ambiguous[text] {
			known[text] = p
		}
	}
	return known
})
