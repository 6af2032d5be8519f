# Draws the manual's pictures: each query scripts/pictures/NAME.sql prints docs/pictures/NAME.svg.

PICTURE_NAMES = $(filter-out drawing,$(basename $(notdir $(wildcard scripts/pictures/*.sql))))

.PHONY: pictures

# They are drawn aside first, so that a query that fails leaves the manual's pictures whole.
pictures: extension
	@rm -rf $(BUILD)/pictures && mkdir -p $(BUILD)/pictures
	@$(WITH_CLUSTER) psql -X -qAt -v ON_ERROR_STOP=1 -f scripts/pictures/drawing.sql \
		$(foreach name,$(PICTURE_NAMES),-c '\o $(BUILD)/pictures/$(name).svg' -f scripts/pictures/$(name).sql)
	@cp $(BUILD)/pictures/*.svg docs/pictures
