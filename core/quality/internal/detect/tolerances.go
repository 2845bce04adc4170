package detect

import "solidgait/core/geom"

// Every number that decides what is a fault, with its unit and its origin:
//
//	walks  chosen so that the reference walks and the bone-truth recordings of
//	       docs/evidence/faults.md stay clean while faults planted in them are found
//	body   follows from anatomy, mechanics or the size of a marker
//	sums   follows from arithmetic or statistics
//	speed  bounds the work
//
// A strain is a length's departure from what is expected, in tolerances. A
// jump's clarity is 1 where it just stands out of the movement around it.
const (
	// How far a length varies without a fault.
	pelvisFloor    = 6                // mm; walks; the least tolerance on the pelvis,
	limbFloor      = 7                // mm; walks; on a limb,
	hipFloor       = 9                // mm; walks; to the hip centre,
	twistFloor     = 9                // mm; walks; round a segment's long axis,
	jointFloor     = 30               // mm; walks; and across a joint
	jointTurn      = 8 * geom.Degree  // rad; body; of hip or ankle about the long axis
	spreadTail     = 0.15             // share; walks; of frames beyond the spread, on either side
	widestSpread   = 2.5              // floors; walks; the greatest tolerance
	deepFlexion    = 65 * geom.Degree // rad; walks; tolerances widen as the knee bends further
	blindWidening  = 1.5              // ratio; walks; of a tolerance where the posture is unknown,
	blindSwing     = 0.6              // share; walks; with this much of what posture explains
	fitScale       = 5                // mm; walks; the residual that quarters a frame's weight in the posture fit
	firstFitScale  = 15               // mm; walks; the same in the first round
	fitRidge       = 0.004            // rad²; walks; keeps small the slopes that the trial does not show
	mostLeverage   = 3                // ratio; sums; by which a height over three markers may magnify noise
	errorDamping   = 1.0 / (60 * 60)  // 1/mm²; walks; keeps small an error that no length sees
	fitRounds      = 4                // count; speed
	mostBases      = 12               // markers; speed; tried as the base of a height
	leastLearnt    = 80               // frames; speed; from which a length is learnt, or one in manySamples
	fewSamples     = 16               // frames; speed; that stand for a span,
	someSamples    = 24               // frames; speed; where more are needed,
	manySamples    = 32               // frames; speed; and where the answer is close
	postureSamples = 64               // frames; speed; for the usual posture
	noiseSamples   = 48               // moves; speed; for a marker's noise

	// Swaps.
	linkWidening   = 2     // ratio; walks; of a tolerance, since a swap is gross
	suspectStrain  = 2     // strain; walks; at which a swap is looked for,
	suspectEvery   = 0.1   // s; speed; and again after this long
	suspectRelief  = 2     // ratio; walks; by which an exchange must cut the misfit to be tried,
	swapRelief     = 3     // ratio; walks; and to be made, or a slip would pass for a swap
	closestMarkers = 20    // mm; body
	flipResidue    = 0.3   // ratio of squares; walks; of what a reversed line keeps to what it changes
	flipDrift      = 3     // ratio; walks; of that line to the jolt of its middle
	joltRatio      = 4     // ratio; walks; of that line to a change that is no movement
	absurdCost     = 100   // s of evidence; sums; to keep labels that change places, or change ones that go on smoothly
	joltCost       = 0.08  // s of evidence; walks; to change them at a jolt
	gapCost        = 0.004 // s of evidence; walks; to change them across a gap
	swappedCost    = 1e-4  // per s; sums; of two equal labellings the recorded one wins
	middleRatio    = 4     // ratio; walks; up to which one swap in the middle is likelier than two at the ends
	swapRounds     = 4     // count; speed; swaps that overlap come apart one at a time
	upperLinks     = 4     // markers; speed; linked across a joint from above,
	lowerLinks     = 2     // markers; speed; and from below

	// Labels that are wrong throughout.
	anatomyMargin  = 15   // mm; walks; by which a rule of anatomy must be broken,
	anatomyTail    = 0.1  // share; walks; in all but this many frames,
	anatomySamples = 8    // frames; sums; of at least so many
	backwardCosine = -0.3 // cosine; body; of a foot that points against the pelvis,
	backwardShare  = 0.7  // share; walks; in this many frames
	uprightSine    = 0.5  // sine; body; of the thighs to the pelvis's forward line, unless seated

	// Frozen frames.
	heldStep    = 0.02 // mm a frame; sums; a repeated sample differs by less, whatever its rounding
	stopTime    = 0.04 // s; walks; over which the speed beside a stop is taken
	leastTravel = 5    // mm in stopTime; walks; a marker that goes less far may be flickering
	abruptShare = 0.75 // share of that speed; sums; a steady acceleration gives at most a half
	leftBehind  = 100  // mm; body; by which no distance across a joint changes,
	behindShare = 0.75 // quantile; walks; for a quarter of the time

	// Jumps.
	faintestJump  = 6    // mm; walks; anything less is not looked at,
	noiseJump     = 3    // median misfits; walks; nor is a marker's noise,
	noiseMoves    = 16   // moves; sums; where there are enough to show it
	plainJump     = 10   // mm; walks; the least that stands out of a smooth path,
	curveJump     = 4    // mm; walks; plus this much for a step of curveTime, growing with its square,
	curveTime     = 0.02 // s; walks
	roughJump     = 4    // RMS misfits; walks; and of a rough path
	endNoise      = 1.5  // ratio; sums; by which extrapolation at a path's end magnifies noise
	smoothRate    = 48   // Hz; walks; below it faintestJump grows, and a jump must change the marker's lengths;
	sharpRate     = 80   // Hz; walks; below it so must one that has less than
	sharpClarity  = 2    // clarity; walks
	bridgedGap    = 0.06 // s; walks; over a longer gap a jump cannot be told from movement
	fewestInCut   = 3    // markers; body; that jump together at a cut in the recording
	rigidCluster  = 2.5  // mm; walks; the change of shape of a cluster that only moves,
	carriedRatio  = 3    // ratio; walks; and of the jump to its other markers' step
	predictReach  = 5    // moves; speed; to a neighbour that predicts a move
	spoiltReach   = 2    // moves; sums; to a prediction that a jump spoils
	roughReach    = 3    // moves; walks; over which roughness is taken
	returnsTried  = 12   // jumps; speed; searched for the one that ends a slip
	leastClosed   = 15   // mm; walks; the least displacement with a jump at both ends,
	leastOpen     = 20   // mm; walks; with a jump at one end,
	leastBlind    = 28   // mm; walks; and if no length bears it out,
	blindClarity  = 1.2  // clarity; walks; when it must have this
	spikeClarity  = 1.7  // clarity; walks; of both jumps together, for a spike,
	slipClarity   = 2    // clarity; walks; for a slip,
	faintClarity  = 3    // clarity; walks; and for one under leastBlind that outlasts
	faintTime     = 0.3  // s; walks
	briefSlip     = 0.05 // s; walks; these are paired first, and may move on before they return
	returnResidue = 0.55 // share; walks; of a displacement that a jump back may leave
	trustedSlip   = 0.1  // s; walks; a longer slip is dropped if the lengths show less than
	refutedShare  = 0.3  // share; walks; of it,
	refutedWeight = 0.5  // strain²; walks; by this much
	evenShare     = 0.4  // share; walks; of an error seen, that speaks neither for nor against it
	fullWeight    = 2    // strain²; walks; that makes a frame full evidence
	frameDoubt    = 0.02 // share of full evidence; walks; against every frame
	fadingCost    = 0.08 // s of evidence; walks; against a slip that ends by fading
	searchCost    = 1    // s of evidence; speed; against, after which the search stops
	leastEvidence = 0.15 // share of full evidence; walks; over an open slip
	wobbleSize    = 50   // mm; walks; of a wand shaken by an impact,
	wobbleTime    = 0.25 // s; walks; and for how long

	// Slips without a jump.
	alarmStrain  = 2.6  // strain; walks; that soft tissue does not reach,
	leastStretch = 18   // mm; walks; and the least change of length
	edgeStrain   = 0.9  // strain; walks; at which a strained run ends
	nearAlarm    = 0.8  // alarms; walks; held for longer than
	impactTime   = 0.12 // s; walks
	plainAlarm   = 1.8  // alarms; walks; however briefly,
	gapAlarm     = 1.2  // alarms; walks; and between two gaps
	leastDrift   = 28   // mm; walks; the least displacement, also since the static trial,
	driftShare   = 0.6  // quantile; walks; of its sizes

	// Which part of a trial a lasting change spoils.
	endMargin      = 0.1  // s; walks; within which a span reaches an end of the trial
	leastPart      = 0.25 // s; walks; a shorter part is the wrong one
	staticScatter  = 5    // mm on a limb; walks; between a length in a walk and in the static trial,
	mirrorScatter  = 6    // mm on a limb; walks; between left and right,
	wandScatter    = 40   // mm; body; and the same to a wand, which has no landmark
	scatterTails   = 5    // degrees of freedom; walks; of Student's t for those
	looseSpread    = 6    // floors; walks; over which the lengths of an attached marker vary,
	looseTail      = 0.1  // share; walks; without this many frames on either side
	brevity        = 0.7  // log odds; walks; against the shorter part, per log of the ratio of their lengths
	leastUndecided = 25   // mm; walks; a smaller jump with no evidence against either side is a wand that shakes
	decisive       = 2.5  // log odds; walks; that settle it
)
