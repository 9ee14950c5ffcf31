-- Worn minutes at or above a threshold of your own (150 mg) on each valid day.
-- The epochs are measured values, so unlike the days table this imputes nothing.
-- Epochs belong to a file and days to a wear, so they are joined by way of wear_id.
WITH worn AS (
  SELECT r.wear_id, r.epoch_s, e.enmo_mg,
         -- A file may give only an offset, such as UTC-05:00, which DuckDB does not take for a zone.
         CASE WHEN r.timezone LIKE 'UTC___:__' THEN timezone('UTC', e.time) + ltrim(r.timezone, 'UTC+')::INTERVAL
              ELSE timezone(r.timezone, e.time) END AS local_time
  FROM epochs e JOIN recordings r USING (recording_id)
  WHERE e.state = 'worn')
SELECT d.participant_id, d.visit, d.site, d.date, d.valid_hours,
       sum(w.epoch_s * (w.enmo_mg >= 150)::INTEGER) / 60 AS above_min
FROM worn w JOIN days d ON d.recording_id = w.wear_id AND d.date = w.local_time::DATE
WHERE d.valid
GROUP BY ALL
ORDER BY d.participant_id, d.site, d.date;
