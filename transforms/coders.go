package transforms

import (
	"bytes"
	"encoding/gob"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/actibeam/actibeam/internal/stage"
	"github.com/actibeam/actibeam/schema"
)

// Elements travel as gob, which keeps NaN and text that is not UTF-8. They are few,
// so Beam calls our DoFns by reflection: its generic register package would save
// microseconds, and takes over a minute and 2 GB to compile for them.
func init() {
	registerElement(encodeInput, decodeInput)
	registerElement(encodePerson, decodePerson)
	registerElement(encodeLookups, decodeLookups)
	registerElement(encodeRecorded, decodeRecorded)
	registerElement(encodeShard, decodeShard)
	registerElement(encodeSummary, decodeSummary)
	registerElement(encodeDay, decodeDay)
	registerElement(encodeNight, decodeNight)
	registerElement(encodeDealt, decodeDealt)
	registerElement(encodeCohortTask, decodeCohortTask)
	registerElement(encodeTaskResult, decodeTaskResult)
	registerElement(encodeFits, decodeFits)
	registerElement(encodeFinished, decodeFinished)
	registerElement(encodeEquations, decodeEquations)
}

func registerElement[T any](encode func(T) ([]byte, error), decode func([]byte) (T, error)) {
	beam.RegisterType(reflect.TypeFor[T]())
	beam.RegisterCoder(reflect.TypeFor[T](), encode, decode)
}

func toGob[T any](value T) ([]byte, error) {
	var buffer bytes.Buffer
	err := gob.NewEncoder(&buffer).Encode(value)
	return buffer.Bytes(), err
}

func fromGob[T any](data []byte) (value T, err error) {
	err = gob.NewDecoder(bytes.NewReader(data)).Decode(&value)
	return value, err
}

// Beam finds a coder on a worker by its function's name, which instances of a generic function share.

func encodeInput(v schema.Input) ([]byte, error)          { return toGob(v) }
func encodePerson(v schema.Person) ([]byte, error)        { return toGob(v) }
func encodeLookups(v schema.Lookups) ([]byte, error)      { return toGob(v) }
func encodeRecorded(v schema.Recorded) ([]byte, error)    { return toGob(v) }
func encodeShard(v Shard) ([]byte, error)                 { return toGob(v) }
func encodeSummary(v schema.Summary) ([]byte, error)      { return toGob(v) }
func encodeDay(v schema.Day) ([]byte, error)              { return toGob(v) }
func encodeNight(v schema.Night) ([]byte, error)          { return toGob(v) }
func encodeDealt(v stage.Dealt) ([]byte, error)           { return toGob(v) }
func encodeCohortTask(v stage.CohortTask) ([]byte, error) { return toGob(v) }
func encodeTaskResult(v stage.TaskResult) ([]byte, error) { return toGob(v) }
func encodeFits(v stage.Fits) ([]byte, error)             { return toGob(v) }
func encodeFinished(v stage.Finished) ([]byte, error)     { return toGob(v) }
func encodeEquations(v Equations) ([]byte, error)         { return toGob(v) }

func decodeInput(b []byte) (schema.Input, error)          { return fromGob[schema.Input](b) }
func decodePerson(b []byte) (schema.Person, error)        { return fromGob[schema.Person](b) }
func decodeLookups(b []byte) (schema.Lookups, error)      { return fromGob[schema.Lookups](b) }
func decodeRecorded(b []byte) (schema.Recorded, error)    { return fromGob[schema.Recorded](b) }
func decodeShard(b []byte) (Shard, error)                 { return fromGob[Shard](b) }
func decodeSummary(b []byte) (schema.Summary, error)      { return fromGob[schema.Summary](b) }
func decodeDay(b []byte) (schema.Day, error)              { return fromGob[schema.Day](b) }
func decodeNight(b []byte) (schema.Night, error)          { return fromGob[schema.Night](b) }
func decodeDealt(b []byte) (stage.Dealt, error)           { return fromGob[stage.Dealt](b) }
func decodeCohortTask(b []byte) (stage.CohortTask, error) { return fromGob[stage.CohortTask](b) }
func decodeTaskResult(b []byte) (stage.TaskResult, error) { return fromGob[stage.TaskResult](b) }
func decodeFits(b []byte) (stage.Fits, error)             { return fromGob[stage.Fits](b) }
func decodeFinished(b []byte) (stage.Finished, error)     { return fromGob[stage.Finished](b) }
func decodeEquations(b []byte) (Equations, error)         { return fromGob[Equations](b) }

// collect reads the rest of a Beam iterator.
func collect[T any](next func(*T) bool) (all []T) {
	for {
		var value T
		if !next(&value) {
			return all
		}
		all = append(all, value)
	}
}
