package anonymous

import (
	"io/fs"
	"slices"
	"strings"
	"sync"
	"unicode"

	"solidgait/assets"
	"solidgait/internal/lazy"
	"solidgait/internal/list"
)

// The words that say nothing of who was recorded.
const (
	sideWords = `left right lt rt gauche droit droite links rechts`
	bodyWords = `head neck trunk thorax chest back spine sternum clavicle shoulder arm forearm elbow wrist hand finger pelvis sacrum
		hip femur thigh knee patella leg tibia fibula shank shin calf ankle foot heel toe hallux hindfoot forefoot humerus radius
		upper lower front rear medial lateral med lat anterior posterior ant post proximal distal prox dist joint centre center mass
		fhd bhd clav strn bak sho upa elb frm wra wrb fin`
	muscleWords = `adductor abductor biceps triceps brachii brevis caput deltoid digitorum erector extensor fasciae femoris flexor
		gastrocnemius gluteus gracilis hallucis hamstring hamstrings iliopsoas intermedius latae lateralis longu longus magnus maximus
		medialis medius minimus peroneus quadriceps rectus sartorius semimembranosus semitendinosus soleus spinae tensor tibialis
		trapezius vastus add bic fem gas gast gastroc glut gmax gmaxi gmaxs gmed hams per quad quads rec rect semi sol tfl tib vas`
	deviceWords = `acc accel acceleration accelerometer adc amti analog ang angle angles belt bertec body channel cluster cmd co cop current
		delsys dermal device ecg electric electro emg event force forces goni goniometer grf ground gyro imported imu kistler load mag
		marker markers moment moments msrd noraxon normalised pin plate platform point potential power powers pressure progress proj raw
		reaction rigid sensor series signal skeleton spare speed switch sync tor torque treadmill trigger unlabeled unlabelled vel
		velocity virtual voltage wand`
	// fileWords are those that the writers use of their own accord.
	fileWords = `actual analysis anonymous bits by byrow bycolumn cal camera colours company context contexts corners data descriptions
		detected diameter direction edited end field file flags format frame frames gen general generic groups height icon ids in is
		label labels long manufacturer matrix modeled names num off offset orig origin path prefixes processing rate reactions scalar
		scalars scale screen seg signed simulated software solidgait start static store strike subject subjects time times trc trial
		type unit units unsigned up used uses values version weight zero`
)

var quotedLabel = lazy.MustCompile(`"[^"\s]+"`)

// vocabulary holds those words and the words of the built-in marker sets' labels.
var vocabulary = sync.OnceValue(func() map[string]bool {
	all := strings.Fields(strings.Join([]string{sideWords, bodyWords, muscleWords, deviceWords, fileWords}, " "))
	paths, _ := fs.Glob(assets.MarkerSets, "*/*.toml")
	for _, path := range paths {
		text, _ := fs.ReadFile(assets.MarkerSets, path)
		for _, quoted := range quotedLabel().FindAllString(string(text), -1) {
			all = append(all, words(quoted)...)
		}
	}
	known := map[string]bool{}
	for _, word := range all {
		known[strings.ToLower(word)] = true
	}
	return known
})

// maxCounterDigits parts a marker's or channel's number from a year or an identifier.
const maxCounterDigits = 3

// ordinary reports whether a word is in the vocabulary, with or without a
// side's letter, or is a single Latin letter or a small number.
func ordinary(word string) bool {
	word = strings.ToLower(word)
	if len(word) == 1 || strings.Trim(word, "0123456789") == "" {
		return len(word) <= maxCounterDigits
	}
	return vocabulary()[word] || (word[0] == 'l' || word[0] == 'r') && vocabulary()[word[1:]]
}

// abbreviation matches such as Fx, TA, LBIC and RSK.
var abbreviation = lazy.MustCompile(`^([A-Z][A-Z]|[FMPCfmpc][xyz]|[LR][A-Z]{2,3})$`)

func technical(word string) bool { return ordinary(word) || abbreviation.MatchString(word) }

// span is the runes from first up to, but not including, end.
type span struct{ first, end int }

// split finds the words of a text: numbers, and runs of letters parted where a
// capital starts a word, so that LKneeAngles2 has four.
func split(text []rune) (spans []span) {
	letter := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsMark(r) }
	for i, r := range text {
		if !letter(r) && !unicode.IsDigit(r) {
			continue
		}
		last := len(spans) - 1
		joins := last >= 0 && spans[last].end == i && letter(r) == letter(text[i-1])
		if joins && unicode.IsUpper(r) {
			joins = unicode.IsUpper(text[i-1]) && (i+1 == len(text) || !unicode.IsLower(text[i+1]))
		}
		if joins {
			spans[last].end++
		} else {
			spans = append(spans, span{i, i + 1})
		}
	}
	return spans
}

func words(text string) []string {
	runes := []rune(text)
	return list.Map(split(runes), func(s span) string { return string(runes[s.first:s.end]) })
}

// every reports whether all the words of a text pass a test.
func every(text string, test func(word string) bool) bool {
	return !slices.ContainsFunc(words(text), func(word string) bool { return !test(word) })
}

// knownWords replaces every word that is not a technical one.
func knownWords(text string) string {
	runes := []rune(text)
	return blank(runes, slices.DeleteFunc(split(runes), func(s span) bool { return technical(string(runes[s.first:s.end])) }))
}

// blank puts the placeholder for the spans, once for those that no word parts.
func blank(text []rune, spans []span) string {
	slices.SortFunc(spans, func(a, b span) int { return a.first - b.first })
	var b strings.Builder
	done := 0
	for i, s := range spans {
		between := text[done:max(done, s.first)]
		if i == 0 || len(split(between)) > 0 {
			b.WriteString(string(between) + placeholder)
		}
		done = max(done, s.end)
	}
	return b.String() + string(text[done:])
}
